import static probe.Probe.sink;
import static probe.Probe.source;

class Truncated {
    void whole() {
        sink(source()); // want leak
    }

    void cut(boolean flag) {
        String s = source();
        if (flag) {
            sink(s); // want leak
            other(s,
