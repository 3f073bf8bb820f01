import jakarta.servlet.http.*;
import java.io.*;
import java.nio.file.*;
import java.util.*;
import java.util.function.*;
import java.util.regex.*;

class Calls {
    static final Runtime SHELL = Runtime.getRuntime();
    static boolean verbose = false;

    interface Step { String run(String text); }

    static class Keep implements Step { public String run(String text) { return text; } }

    static class Drop implements Step { public String run(String text) { return "ls"; } }

    static String apply(Step step, String text) { return step.run(text); }

    static String applyLater(Step step, String text) { return apply(step, text); }

    static String supply(Supplier<String> supplier) { return supplier.get(); }

    static int level() { return 3; }

    void perCaller(HttpServletRequest request) throws Exception {
        String q = request.getParameter("q");
        SHELL.exec(applyLater(new Keep(), q)); // want command-injection
        SHELL.exec(applyLater(new Drop(), q));
        SHELL.exec(apply(text -> text + "!", q)); // want command-injection
        SHELL.exec(apply(text -> "ls", q));
    }

    void sourcesInCallbacks(HttpServletRequest request) throws Exception {
        SHELL.exec(supply(() -> request.getParameter("q"))); // want command-injection
        SHELL.exec(supply(() -> "ls"));
    }

    static String echo(String text) { return supply(() -> text); }

    void captures(HttpServletRequest request) throws Exception {
        SHELL.exec(echo(request.getParameter("q"))); // want command-injection
        SHELL.exec(echo("ls"));
        StringBuilder line = new StringBuilder();
        List.of(request.getParameter("q")).forEach(part -> line.append(part));
        SHELL.exec(line.toString()); // want command-injection
    }

    void constants(HttpServletRequest request) throws Exception {
        String q = request.getParameter("q");
        if (verbose) SHELL.exec(q);
        if (level() * 2 > 7) SHELL.exec(q);
        if ("abc".charAt(level() - 2) == 'b') SHELL.exec(q); // want command-injection
    }

    static void fail(String text) throws IOException { throw new IOException(text); }

    void exceptions(HttpServletRequest request) throws Exception {
        try {
            fail(request.getParameter("q"));
        } catch (IOException e) {
            SHELL.exec(e.getMessage()); // want command-injection
        }
    }

    static class Started {
        static HttpServletRequest request;

        static {
            String[] last = { "" };
            Map.of("q", request.getParameter("q")).forEach((key, value) -> last[0] = value);
            new ProcessBuilder("sh", "-c", last[0]); // want command-injection
        }
    }

    static class Page extends HttpServlet {
        String last, title = "ls";

        protected void doPost(HttpServletRequest request, HttpServletResponse response) { last = request.getParameter("q"); }

        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            SHELL.exec(last); // want command-injection
            SHELL.exec(title);
        }
    }
}
