package probe;

import java.io.*;
import java.lang.reflect.*;
import java.net.*;
import java.nio.file.*;
import java.util.*;

/**
 * Runs each method of Probes on each input file, and prints the inputs that took effect. An input
 * takes effect if it makes a Marker, or if the parser stumbles over the word in a file that it names.
 */
public class Runner {
    public static class Marker implements Serializable {
        public Marker() { mark(); }
        private Object readResolve() { mark(); return this; }
    }

    public static class Failure extends Exception {
        public Failure() { mark(); }
    }

    public static class Plain {}

    static void mark() { System.setProperty("probe.marked", "yes"); }

    public static InputStream open() throws IOException { return new ByteArrayInputStream(Files.readAllBytes(Path.of(System.getProperty("probe.input")))); }

    public static String text() throws IOException { return new String(open().readAllBytes()); }

    public static boolean never() { return Boolean.getBoolean("probe.never"); }

    /** The arguments are the number of probes, whether each needs fresh statics, and the inputs, a harmless one first. */
    public static void main(String[] args) throws Exception {
        List<URL> path = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) path.add(new File(entry).toURI().toURL());
        ClassLoader loader = Runner.class.getClassLoader();
        PrintStream out = System.out;
        System.setOut(System.err);
        for (int i = 0; i < Integer.parseInt(args[0]); i++) {
            if (Boolean.parseBoolean(args[1])) loader = new URLClassLoader(path.toArray(new URL[0]), ClassLoader.getPlatformClassLoader());
            Thread.currentThread().setContextClassLoader(loader);
            Method probe = loader.loadClass("probe.Probes").getMethod("p" + i);
            StringBuilder line = new StringBuilder("probe");
            for (int j = 2; j < args.length; j++) {
                System.setProperty("probe.input", args[j]);
                System.clearProperty("probe.marked");
                try {
                    probe.invoke(null);
                } catch (InvocationTargetException e) {
                    StringWriter trace = new StringWriter();
                    e.printStackTrace(new PrintWriter(trace));
                    if (j == 2) line.append(" rejected");
                    if (trace.toString().contains("OPENED")) mark();
                }
                if (System.getProperty("probe.marked") != null) line.append(" ").append(args[j]);
            }
            out.println(line);
        }
    }
}
