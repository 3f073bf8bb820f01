import jakarta.servlet.http.*;
import java.io.*;
import java.nio.file.*;
import java.util.*;
import java.util.function.*;
import java.util.regex.*;

class Guards {
    static final Runtime SHELL = Runtime.getRuntime();
    static final Set<String> ALLOWED = Set.of("ls", "date");
    static final Set<String> SEEN = new HashSet<>();
    static final Pattern WORD = Pattern.compile("[a-z]+");

    void equality(HttpServletRequest request) throws Exception {
        String q = request.getParameter("q");
        if (q.equals("ls") || "date".equals(q)) SHELL.exec(q);
        if (q != null) SHELL.exec(q); // want command-injection
        if (q.equals("ls") || q.startsWith("date")) SHELL.exec(q); // want command-injection
        if (!q.equals("ls")) SHELL.exec(q); // want command-injection
        switch (q) {
            case "ls", "date" -> SHELL.exec(q);
            default -> SHELL.exec(q); // want command-injection
        }
    }

    void allowLists(HttpServletRequest request) throws Exception {
        String q = request.getParameter("q");
        SEEN.add(q);
        if (SEEN.contains(q)) SHELL.exec(q); // want command-injection
        SHELL.exec(ALLOWED.contains(q) ? q : "ls");
        if (!ALLOWED.contains(q)) return;
        SHELL.exec(q);
    }

    void patterns(HttpServletRequest request) throws Exception {
        String q = request.getParameter("q");
        if (q.matches("\\w+")) SHELL.exec("wc " + q);
        if (q.matches("\\w+.*")) SHELL.exec(q); // want command-injection
        if (WORD.matcher(q).matches()) SHELL.exec("wc " + q);
        if (WORD.matcher(q).find()) SHELL.exec(q); // want command-injection
    }

    static boolean isWord(String text) { return text != null && text.matches("[a-z]+"); }

    static boolean isShort(String text) { return text.length() < 10; }

    static void require(String text) {
        if (!isWord(text)) throw new IllegalArgumentException();
    }

    void helpers(HttpServletRequest request) throws Exception {
        String q = request.getParameter("q");
        if (isWord(q)) SHELL.exec("wc " + q);
        if (isShort(q)) SHELL.exec(q); // want command-injection
        try {
            require(q);
            SHELL.exec("wc " + q);
        } catch (IllegalArgumentException e) {
            SHELL.exec(q); // want command-injection
        }
    }

    void paths(HttpServletRequest request, Path base) throws Exception {
        Path raw = base.resolve(request.getParameter("q"));
        if (raw.startsWith(base)) Files.delete(raw); // want path-traversal
        Path normal = raw.normalize();
        if (!normal.startsWith(base)) throw new IOException();
        Files.delete(normal);
    }

    void correlated(HttpServletRequest request, boolean custom, boolean other) throws Exception {
        String q = "ls";
        if (custom) q = request.getParameter("q");
        if (!custom) SHELL.exec(q);
        if (!other) SHELL.exec(q); // want command-injection
    }

    void numbers(HttpServletRequest request) throws Exception {
        SHELL.exec("sleep " + Integer.parseInt(request.getParameter("q")));
        SHELL.exec("cat " + UUID.fromString(request.getParameter("q")));
    }

    void hosts(HttpServletRequest request, HttpServletResponse response) throws Exception {
        response.sendRedirect("https://example.org/find?q=" + request.getParameter("q"));
        response.sendRedirect("https://example.org" + request.getParameter("q")); // want open-redirect
        response.sendRedirect("/" + request.getParameter("q")); // want open-redirect
    }
}
