package app;

import static probe.Probe.sink;
import static probe.Probe.source;

class Main {
    void write() {
        Util.saved = Util.pass(source());
    }

    void read() {
        sink(Util.saved);
    }
}
