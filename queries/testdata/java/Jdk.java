import java.io.*;
import java.net.*;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.sql.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.regex.*;
import java.util.stream.*;
import javax.servlet.http.*;

class Jdk {
    Statement db;

    void strings(HttpServletRequest r) throws Exception {
        String s = r.getParameter("s");
        db.execute(s.trim().toLowerCase().substring(1)); // want sql-injection
        db.execute(s.split(",")[0]); // want sql-injection
        db.execute(String.format("select %s", s)); // want sql-injection
        db.execute(String.format("select %d", Integer.parseInt(s)));
        db.execute(String.join(",", List.of("a", s))); // want sql-injection
        db.execute("a b".replace(s, "c"));
        db.execute("a b".replace("b", s)); // want sql-injection
        db.execute(s.replaceAll("[^a-zA-Z0-9_]", ""));
        db.execute(s.replaceAll("[a-z]", "")); // want sql-injection
        db.execute(new StringJoiner(",").add("a").add(s).toString()); // want sql-injection
        db.execute(new String(Base64.getDecoder().decode(s), StandardCharsets.UTF_8)); // want sql-injection
        db.execute(java.text.MessageFormat.format("a {0}", s)); // want sql-injection
        db.execute("select " + UUID.fromString(s));
        db.execute("select " + s.length());
        StringBuilder copy = new StringBuilder();
        for (char c : s.toCharArray()) copy.append(c);
        db.execute(copy.toString()); // want sql-injection
        Matcher m = Pattern.compile("id=(.*)").matcher(s);
        if (m.find()) db.execute(m.group(1)); // want sql-injection
        Pattern.compile(s); // want regex-injection
        Pattern.compile("^" + Pattern.quote(s));
    }

    void containers(HttpServletRequest r) throws Exception {
        String s = r.getParameter("s");
        List<String> list = new ArrayList<>();
        list.add("a");
        list.add(s);
        db.execute(list.get(0));
        db.execute(list.get(1)); // want sql-injection
        db.execute(new HashSet<>(list).iterator().next()); // want sql-injection
        db.execute(list.toArray(new String[0])[1]); // want sql-injection
        db.execute("in " + list); // want sql-injection
        Deque<String> queue = new ArrayDeque<>();
        queue.add("a");
        queue.add(s);
        db.execute(queue.poll());
        db.execute(queue.poll()); // want sql-injection
        db.execute(List.of("a", s).get(0));
        db.execute(List.of("a", s).subList(1, 2).get(0)); // want sql-injection
        List<String> shifted = new ArrayList<>(List.of("a", s));
        shifted.remove(0);
        db.execute(shifted.get(0)); // want sql-injection
        List<String> swapped = Arrays.asList("a", s);
        Collections.reverse(swapped);
        db.execute(swapped.get(0)); // want sql-injection
        Map<String, String> emptied = new HashMap<>();
        emptied.put("a", s);
        db.execute(emptied.remove("a")); // want sql-injection
        db.execute(emptied.get("a"));
        Queue<String> line = new LinkedList<>();
        line.offer("a");
        line.offer(s);
        db.execute(line.remove());
        Queue<String> sorted = new PriorityQueue<>();
        sorted.offer("a");
        sorted.offer(s);
        db.execute(sorted.poll()); // want sql-injection
        Map<String, String> map = Map.of("a", s, "b", "c");
        db.execute(map.get("a")); // want sql-injection
        db.execute(map.get("b"));
        for (Map.Entry<String, String> e : map.entrySet()) {
            db.execute(e.getKey());
            db.execute(e.getValue()); // want sql-injection
        }
        db.execute(Map.of("a", "b").getOrDefault(s, "c"));
        Map<String, List<String>> groups = new HashMap<>();
        groups.computeIfAbsent("k", k -> new ArrayList<>()).add(s);
        db.execute(groups.get("k").get(0)); // want sql-injection
        db.execute(Optional.of(s).map(String::trim).orElse("a")); // want sql-injection
        db.execute(Optional.of(s).map(x -> "a").get());
        for (Map.Entry<String, String[]> e : r.getParameterMap().entrySet()) db.execute(e.getValue()[0]); // want sql-injection
    }

    void views(HttpServletRequest r) throws Exception {
        String s = r.getParameter("s");
        Map<String, String> map = new HashMap<>(Map.of("a", "b"));
        for (var e : map.entrySet()) e.setValue(s);
        db.execute(map.get("a")); // want sql-injection
        List<String> list = new ArrayList<>();
        list.listIterator().add(s);
        db.execute(list.get(0)); // want sql-injection
        String[] array = {"a"};
        Arrays.asList(array).set(0, s);
        db.execute(array[0]); // want sql-injection
        Worker[] workers = {new Worker(s)};
        db.execute(Stream.of(workers).findFirst().get().sql); // want sql-injection
        StringBuilder text = new StringBuilder();
        s.codePoints().forEach(text::appendCodePoint);
        db.execute(text.toString()); // want sql-injection
        Matcher m = WORD.matcher("a");
        StringBuilder out = new StringBuilder();
        while (m.find()) m.appendReplacement(out, s);
        db.execute(m.appendTail(out).toString()); // want sql-injection
    }

    void cleared(HttpServletRequest r) throws Exception {
        List<String> list = new ArrayList<>();
        list.add(r.getParameter("s"));
        list.clear();
        list.add("a");
        // A known gap: clearing a list forgets nothing.
        db.execute(list.get(0)); // want sql-injection
    }

    void streams(HttpServletRequest r) throws Exception {
        List<String> list = Arrays.asList(r.getParameterValues("s"));
        db.execute(list.stream().filter(x -> !x.isEmpty()).collect(Collectors.joining(","))); // want sql-injection
        db.execute(list.stream().map(x -> "?").collect(Collectors.joining(",")));
        db.execute(list.stream().map(Integer::parseInt).map(String::valueOf).collect(Collectors.joining(",")));
        db.execute(list.stream().sorted().collect(Collectors.toList()).get(0)); // want sql-injection
        db.execute(list.stream().collect(Collectors.toMap(x -> "k", x -> x)).get("k")); // want sql-injection
        db.execute(list.stream().collect(Collectors.toMap(x -> "k", Function.identity())).get("k")); // want sql-injection
        db.execute(list.stream().collect(Collectors.toMap(x -> x, x -> "v")).get("k"));
        db.execute(list.stream().collect(Collectors.groupingBy(String::length)).get(1).get(0)); // want sql-injection
        db.execute(list.stream().collect(Collectors.groupingBy(x -> 1, Collectors.joining())).get(1)); // want sql-injection
        db.execute(list.stream().reduce("", (a, b) -> a + b)); // want sql-injection
        db.execute(Stream.of("a").flatMap(x -> list.stream()).findFirst().get()); // want sql-injection
    }

    void functions(HttpServletRequest r) throws Exception {
        Function<String, String> trim = String::trim;
        db.execute(trim.andThen(x -> x + "a").apply(r.getParameter("s"))); // want sql-injection
        db.execute(trim.andThen(x -> "a").apply(r.getParameter("s")));
        db.execute(trim.andThen(trim).andThen(x -> x).apply(r.getParameter("s"))); // want sql-injection
    }

    void run(String sql) {
        try {
            db.execute(sql); // want sql-injection
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    void threads(HttpServletRequest r, ExecutorService pool) throws Exception {
        String s = r.getParameter("s");
        new Thread(() -> run(s)).start();
        db.execute(pool.submit(() -> s).get()); // want sql-injection
        db.execute(CompletableFuture.supplyAsync(() -> s).thenApply(x -> x + "a").join()); // want sql-injection
        db.execute(CompletableFuture.supplyAsync(() -> s).thenApply(x -> "a").join());
        AtomicReference<String> cell = new AtomicReference<>(s);
        db.execute(cell.get()); // want sql-injection
        cell.set("a");
        db.execute(cell.get());
        new Worker(s).start();
    }

    class Worker extends Thread {
        final String sql;

        Worker(String sql) {
            this.sql = sql;
        }

        public void run() {
            try {
                db.execute(sql); // want sql-injection
            } catch (SQLException e) {
                return;
            }
        }
    }

    void io(HttpServletRequest r) throws Exception {
        db.execute(new BufferedReader(new InputStreamReader(r.getInputStream())).readLine()); // want sql-injection
        byte[] buffer = new byte[10];
        r.getInputStream().read(buffer);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.write(buffer, 0, 10);
        db.execute(bytes.toString()); // want sql-injection
        StringWriter text = new StringWriter();
        new PrintWriter(text).println(r.getParameter("s"));
        db.execute(text.toString()); // want sql-injection
        new ObjectInputStream(r.getInputStream()).readObject(); // want unsafe-deserialization
        System.out.println(r.getParameter("s"));
    }

    static class Task implements Serializable {
        private String program;

        private void readObject(ObjectInputStream in) throws Exception {
            in.defaultReadObject();
            Runtime.getRuntime().exec(program); // want command-injection
            Runtime.getRuntime().exec((String) in.readObject()); // want command-injection
        }
    }

    void files(HttpServletRequest r, Path base, File folder) throws Exception {
        String s = r.getParameter("s");
        new FileInputStream(new File(folder, s)); // want path-traversal
        new FileInputStream(new File(folder, new File(s).getName()));
        Files.readString(base.resolve(s)); // want path-traversal
        Files.writeString(base, s);
        Path normal = base.resolve(s).normalize();
        if (normal.startsWith(base)) Files.delete(normal);
        Path raw = base.resolve(s);
        if (raw.startsWith(base)) Files.delete(raw); // want path-traversal
        File file = new File(folder, s);
        if (file.getCanonicalPath().startsWith(folder.getCanonicalPath() + File.separator)) file.delete();
        File other = new File(folder, s);
        if (other.getCanonicalFile().toPath().startsWith(base)) other.delete();
        if (!s.contains("..")) new File(folder, s).delete();
    }

    void unzip(java.util.zip.ZipInputStream zip, File folder) throws Exception {
        new FileOutputStream(new File(folder, zip.getNextEntry().getName())); // want path-traversal
    }

    static final Set<String> TABLES = Set.of("a", "b");
    static final Pattern WORD = Pattern.compile("[a-z]+");

    void guards(HttpServletRequest r) throws Exception {
        String s = r.getParameter("s");
        if ("a".equals(s)) db.execute(s);
        if (TABLES.contains(s)) db.execute(s);
        if (s.matches("\\w+")) db.execute(s);
        if (s.matches(".+")) db.execute(s); // want sql-injection
        if (WORD.matcher(s).matches()) db.execute(s);
        if (WORD.matcher(s).find()) db.execute(s); // want sql-injection
        if (s != null && s.startsWith("a")) db.execute(s); // want sql-injection
    }

    void network(HttpServletRequest r) throws Exception {
        String s = r.getParameter("s");
        new URL(s).openStream(); // want ssrf
        new URL("https://example.com/" + s).openStream();
        new URL("https://example.com" + s).openStream(); // want ssrf
        new URI("https", "example.com", s, null).toURL().openStream();
        new URL(String.format("https://example.com/%s", s)).openStream();
        java.net.http.HttpRequest.newBuilder().uri(URI.create(s)); // want ssrf
        URI uri = URI.create(s);
        if (TABLES.contains(uri.getHost())) uri.toURL().openStream();
    }

    void interpreters(HttpServletRequest r, javax.naming.directory.DirContext directory) throws Exception {
        String s = r.getParameter("s");
        new ProcessBuilder("sh", "-c", s).start(); // want command-injection
        new ProcessBuilder(List.of("git", "log", s)).start(); // want command-injection
        Runtime.getRuntime().exec(new String[] {s}); // want command-injection
        Class.forName(s); // want unsafe-reflection
        new javax.script.ScriptEngineManager().getEngineByName("js").eval(s); // want code-injection
        new javax.naming.InitialContext().lookup(s); // want jndi-injection
        directory.search("ou=a", "(uid=" + s + ")", null); // want ldap-injection
        directory.search("ou=a", "(uid={0})", new Object[] {s}, null);
        java.util.logging.Logger.getGlobal().info(s); // want log-injection
    }
}
