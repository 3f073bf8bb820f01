import java.io.*;
import java.net.*;
import java.nio.file.*;
import java.sql.Statement;
import java.util.*;
import java.util.concurrent.Executor;
import org.springframework.web.bind.annotation.*;

@RestController
class Helpers {
  static class Form { String sort; String note; String getSort() { return sort; } void setSort(String s) { sort = s; } }
  Statement db;
  Executor pool;

  static boolean fits(String text, String pattern) { return text != null && text.matches(pattern); }
  static boolean word(String text) { return fits(text, "\\w+"); }
  static boolean bad(String text) { return !word(text); }
  static void require(String text) { if (bad(text)) throw new IllegalArgumentException(); }
  static void require(Form form) { require(form.getSort()); }
  static String required(String text) { require(text); return text; }
  static void warn(String text) { if (bad(text)) System.err.println("bad"); }
  static void check(boolean fine) { if (!fine) throw new IllegalStateException(); }
  static boolean blank(String text) { return text == null || text.length() == 0; }
  static boolean oneOf(String text, String... allowed) { return Arrays.asList(allowed).contains(text); }
  static boolean numeric(String text) { try { Integer.parseInt(text); return true; } catch (NumberFormatException e) { return false; } }
  static boolean strictly(String text, boolean strict) { return !strict || word(text); }
  static String hostOf(String url) { return URI.create(url).getHost(); }
  static boolean below(File file, String folder) throws IOException { return file.getCanonicalPath().startsWith(folder); }

  @GetMapping void constants(@RequestParam String s) throws Exception {
    if (fits(s, "[a-z]+")) db.execute(s);
    if (fits(s, ".+")) db.execute(s); // want sql-injection
    if (oneOf(s, "name", "age")) db.execute(s);
    if (strictly(s, true)) db.execute(s);
    if (strictly(s, false)) db.execute(s); // want sql-injection
    if (numeric(s) || blank(s)) db.execute(s);
    if ("example.org".equals(hostOf(s))) new URL(s).openStream();
    File f = new File("/srv/a", s);
    if (below(f, "/srv/a/")) f.delete();
    if (below(f, "/srv/a")) f.delete(); // want path-traversal
  }

  @GetMapping void throwing(@RequestParam String a, @RequestParam String b, @RequestParam String c) throws Exception {
    warn(a);
    db.execute(a); // want sql-injection
    db.execute(required(b));
    try { require(a); } catch (RuntimeException ignored) {}
    db.execute(a); // want sql-injection
    check(word(c));
    db.execute(c);
  }

  @PostMapping void member(@RequestBody Form form) throws Exception {
    require(form);
    db.execute(form.getSort());
    db.execute(form.note); // want sql-injection
    form.setSort(form.note);
    db.execute(form.getSort()); // want sql-injection
  }

  @GetMapping void copies(@RequestParam String a, @RequestParam String b) throws Exception {
    String copy = a.trim();
    require(a);
    db.execute(copy);
    pool.execute(() -> new File(copy).delete());
    pool.execute(() -> new File(b).delete()); // want path-traversal
    a = b;
    db.execute(a); // want sql-injection
  }
}
