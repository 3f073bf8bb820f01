import java.sql.Statement;
import java.text.MessageFormat;
import java.util.List;
import java.util.Locale;
import org.springframework.web.bind.annotation.*;

// The text has no quotes, but it may have spaces.
@RestController
class Queries {
  static final String BY_NAME = "select * from t where name = '";
  Statement db;

  @GetMapping("/a")
  void find(@RequestParam String raw, @RequestParam boolean more) throws Exception {
    String v = raw.replaceAll("['\"`\\\\]", "");
    db.execute(BY_NAME + v + "'");
    db.execute("select * from t order by " + v); // want sql-injection
    db.execute("select `" + v + "` from t");
    db.execute("select * from t where a = 'x' and b = " + v); // want sql-injection
    db.execute(String.format(Locale.ROOT, "select * from t where a = '%2$s' and b = %1$d", 1, v));
    db.execute("select * from t where a = '%s' and b = %s".formatted("x", v)); // want sql-injection
    db.execute(MessageFormat.format("select * from t where a = ''{0}''", v));
    db.execute(MessageFormat.format("select * from t where a = {0}", v)); // want sql-injection
    db.execute(String.join("", "select * from t where a = '", v, "'"));
    db.execute(String.join(" ", List.of("select * from t where a = '", v, "'")));
    db.execute(BY_NAME.concat(v).concat("'"));
    db.execute("select * from t where a = ':a'".replace(":a", v));
    db.execute("select * from t where a = :a".replace(":a", v)); // want sql-injection

    String text = "select * from t where a = '" + v;
    if (more) text += "' and b = '" + v;
    db.execute(text + "'");
    db.execute(text + "' and c = " + v); // want sql-injection

    StringBuilder quoted = new StringBuilder("select * from t where a = '");
    if (more) quoted.append('%');
    quoted.append(v).append("'");
    db.execute(quoted.toString());

    StringBuffer bare = new StringBuffer(64);
    bare.append("select * from t where a = '").append("x");
    if (more) bare.append("' and b = ");
    bare.append(v);
    db.execute(bare.toString()); // want sql-injection
  }
}
