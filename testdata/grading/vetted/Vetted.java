import java.io.*;
import java.util.*;
import org.acme.text.Names;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.web.bind.annotation.*;

@RestController
class Vetted {
    static class Theme {}
    interface Themes { Optional<Theme> findByName(String name); boolean existsByName(String name); Theme getTheme(String name); }

    Themes themes;
    @Value("${theme}") String configured;

    @GetMapping("/v1") void demanded(String n, String other) {
        themes.findByName(n).orElseThrow();
        new File("/t", n).delete(); // level known-value
        new File("/t", other).delete(); // level kept
    }

    @GetMapping("/v2") void tested(String n, String other) {
        if (themes.existsByName(n)) new File("/t", n).delete(); // level known-value
        else new File("/t", n).mkdir(); // level kept
        if (themes.getTheme(n) != null) new File("/t", n).delete(); // level known-value
        if (themes.findByName(n).isEmpty()) new File("/t", n).mkdir(); // level kept
        if (n.equals(configured)) new File("/t", n).delete(); // level known-value
        if (n.equals(other)) new File("/t", n).delete(); // level kept
    }

    @GetMapping("/v4") void later(String n, String other, String name) {
        themes.findByName(n).ifPresent(t -> new File("/t", n).delete()); // level known-value
        themes.findByName(n).ifPresent(t -> new File("/t", other).delete()); // level kept
        themes.findByName(n).orElseGet(() -> { new File("/t", n).mkdir(); return null; }); // level kept
        if (!themes.existsByName(name)) name = "plain";
        new File("/t", name).delete(); // level known-value
    }

    static class Verdict { int kind; Verdict(int kind) { this.kind = kind; } }

    static Verdict validate(String n) {
        try { checkName(n, Set.of()); } catch (RuntimeException e) { return new Verdict(2); }
        return new Verdict(0);
    }

    static String swap(String text, String old, String with) {
        int i = text.indexOf(old);
        return i < 0 ? text : text.substring(0, i) + with + swap(text.substring(i + 1), old, with);
    }

    @GetMapping("/v6") String judged(String n, String other) {
        if (validate(n).kind != 0) throw new IllegalArgumentException();
        new File("/t", n).delete(); // level checked
        if (validate(other).kind != 0) System.out.println("odd");
        new File("/t", other).delete(); // level kept
        if (n.isEmpty()) return swap(other, "a", "b"); // level kept
        return swap(other, "<", "&lt;"); // level checked
    }

    File folderOf(String n) {
        themes.findByName(n).orElseThrow();
        return new File("/t", n);
    }

    File anyFolder(String n, boolean strict) {
        if (strict) themes.findByName(n).orElseThrow();
        return new File("/t", n);
    }

    @GetMapping("/v7") void helped(String n, boolean strict) {
        anyFolder(n, strict).delete(); // level kept
        folderOf(n).delete(); // level known-value
    }

    record Choice(String theme, String file) {}

    @PostMapping("/v8") void chosen(@RequestBody Choice c) {
        themes.findByName(c.theme()).orElseThrow();
        apply(c);
    }

    void apply(Choice c) {
        new File("/t", c.theme()).delete(); // level known-value
        new File("/t", c.file()).delete(); // level kept
    }

    static String column(String name) {
        if (name.contains(",")) return columns(name.split(","));
        if (!name.matches("^[a-z_]+$")) throw new IllegalArgumentException();
        return name;
    }

    static String columns(String[] names) {
        for (String name : names) column(name);
        return String.join(",", names);
    }

    @GetMapping("/v5") void sorted(String by, java.sql.Statement db) throws Exception {
        db.execute("select * from t order by " + column(by)); // level checked
    }

    static void checkName(String n, Set<Character> more) {
        if (n.indexOf("..", more.size()) >= 0) throw new IllegalArgumentException();
    }

    static void checkLength(String n) {
        if (n.length() > 80) throw new IllegalArgumentException();
    }

    static void checkDots(String n) {
        if (n.contains("..")) throw new IllegalArgumentException();
    }

    @GetMapping("/v3") void unread(String a, String b, String c, String d, java.sql.Statement db) throws Exception {
        if (Names.isValidFileName(a)) new File("/t", a).delete(); // level checked
        else new File("/t", a).mkdir(); // level kept
        new File("/t", Names.sanitizeFileName(a)).delete(); // level checked
        db.execute("select " + Names.sanitizeFileName(a)); // level kept
        checkName(b, Set.of());
        new File("/t", b).delete(); // level checked
        checkLength(c);
        new File("/t", c).delete(); // level kept
        checkDots(d);
        new File(d).delete(); // level kept
    }
}
