import static probe.Probe.sink;
import static probe.Probe.source;

class Merge {
    void conflict() {
<<<<<<< ours
        String s = source();
=======
        String t = "safe";
>>>>>>> theirs
        sink(s); // want leak
    }
}}
