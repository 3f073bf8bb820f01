import java.io.File;
import org.acme.Registry;

class Stages {
    interface First { void run(String s); }
    interface Second { void run(String s); }
    interface Third { void run(String s); }

    static class One implements First { public void run(String s) { ((Second) Registry.next()).run(s); } }

    static class Two implements Second {
        public void run(String s) {
            new File(s).delete(); // level kept
            ((Third) Registry.next()).run(s);
        }
    }

    static class Three implements Third { public void run(String s) { new File(s).delete(); } } // level guesses
}
