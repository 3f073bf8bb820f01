import static probe.Probe.sink;
import static probe.Probe.source;

class Unclosed {
    String pass(String s) {
        if (s != null) {
            return s;
    }

    void caller() {
        sink(pass(source())); // want leak
        sink(pass("safe"));
    }
}
