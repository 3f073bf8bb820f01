import java.sql.Statement;
import java.util.*;
import java.util.regex.*;
import org.apache.commons.lang3.StringUtils;
import org.springframework.web.bind.annotation.*;

@RestController
class Words {
  enum Order { ASC, DESC }
  static final String[] COLUMNS = {"name", "age"};
  static final List<String> METAS = List.of(";", "|", "&", "$", "`", "\n", ">");
  static final Map<String, Integer> WIDTHS = Map.of("name", 1);
  static final Pattern CODE = Pattern.compile("^[a-z]{1,200}$", Pattern.CASE_INSENSITIVE);
  static final Pattern LINES = Pattern.compile("^[a-z]+$", Pattern.MULTILINE);
  static final Pattern KEYED = Pattern.compile("id=(\\d+)");
  Statement db;

  @GetMapping void lists(@RequestParam String s) throws Exception {
    if (Arrays.asList(COLUMNS).contains(s.toLowerCase())) db.execute(s);
    if (Arrays.stream(COLUMNS).anyMatch(c -> c.equals(s))) db.execute(s);
    if (Arrays.stream(COLUMNS).anyMatch(s::contains)) db.execute(s); // want sql-injection
    if (WIDTHS.containsKey(s)) db.execute(s);
    if (StringUtils.equalsAny(s, "name", "age")) db.execute(s);
    for (String c : COLUMNS) if (c.equalsIgnoreCase(s)) db.execute(s);
  }

  @GetMapping void denied(@RequestParam String s) throws Exception {
    if (METAS.stream().noneMatch(s::contains)) Runtime.getRuntime().exec(new String[] {"sh", "-c", "ls " + s});
    if (!s.contains(";") && !s.contains("|")) Runtime.getRuntime().exec(new String[] {"sh", "-c", "ls " + s}); // want command-injection
    for (String meta : METAS) if (s.contains(meta)) return;
    Runtime.getRuntime().exec(new String[] {"sh", "-c", "ls " + s});
  }

  @GetMapping void patterns(@RequestParam String s) throws Exception {
    if (CODE.matcher(s).find()) db.execute(s);
    if (LINES.matcher(s).find()) db.execute(s); // want sql-injection
    if (Pattern.compile("[a-z]+").matcher(s).find()) db.execute(s); // want sql-injection
    if (!Pattern.compile("[^\\p{Alnum}_]").matcher(s).find()) db.execute(s);
    if (s.matches("[A-z]+;?")) db.execute(s); // want sql-injection
    Matcher m = KEYED.matcher(s);
    if (m.find()) db.execute(m.group(1));
    if (m.find()) db.execute(s); // want sql-injection
  }

  @GetMapping void everyCharacter(@RequestParam String s) throws Exception {
    if (s.chars().allMatch(Character::isLetterOrDigit)) db.execute(s);
    if (s.chars().anyMatch(Character::isLetterOrDigit)) db.execute(s); // want sql-injection
    if (s.chars().allMatch(c -> c >= '0' && c <= '9')) db.execute(s);
    for (int i = 1; i < s.length(); i++) if (!Character.isDigit(s.charAt(i))) return;
    db.execute(s); // want sql-injection
    for (int i = 0; i < s.length(); i++) if (!Character.isDigit(s.charAt(i))) break;
    db.execute(s); // want sql-injection
    for (char c : s.toCharArray()) if (c != '_' && !Character.isLetter(c)) throw new IllegalArgumentException();
    db.execute(s);
  }

  @GetMapping void flagged(@RequestParam String s) throws Exception {
    boolean plain = true;
    for (int i = 0; i < s.length(); i++) {
      if (!Character.isLetter(s.charAt(i))) { plain = false; break; }
    }
    if (plain) db.execute(s);
  }

  @GetMapping void lastOnly(@RequestParam String s) throws Exception {
    boolean last = true;
    for (char c : s.toCharArray()) last = Character.isLetter(c);
    if (last) db.execute(s); // want sql-injection
  }

  @GetMapping void parsed(@RequestParam String s, @RequestParam String t, @RequestParam String u) throws Exception {
    if (s.length() < 40) db.execute(s); // want sql-injection
    Long.parseLong(s);
    db.execute(s);
    try { UUID.fromString(t); } catch (IllegalArgumentException ignored) {}
    db.execute(t); // want sql-injection
    Order.valueOf(u.toUpperCase());
    db.execute(u);
  }

  @GetMapping void filtered(@RequestParam List<String> all, @RequestParam String s) throws Exception {
    db.execute(Optional.ofNullable(s).filter(x -> x.matches("\\w+")).orElse("name"));
    db.execute(all.stream().filter(x -> !x.isEmpty()).findFirst().get()); // want sql-injection
    for (String each : all) if (!each.matches("\\w+")) return;
    db.execute(String.join(",", all));
  }
}
