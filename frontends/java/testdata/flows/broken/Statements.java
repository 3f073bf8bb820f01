import static probe.Probe.sink;
import static probe.Probe.source;

class Statements {
    void semicolon() {
        String s = source()
        sink(s); // want leak
    }

    void parenthesis(boolean flag) {
        if (flag {
            sink(source()); // want leak
        }
    }

    void garbage() {
        String s = source();
        int n = = 3 #;
        sink(s); // want leak
    }

    void whole() {
        sink(source()); // want leak
        sink("safe");
    }
}
