import java.io.*;
import java.sql.Statement;
import java.util.UUID;
import org.apache.commons.lang3.StringUtils;
import org.springframework.web.bind.annotation.*;

@RestController
class Tails {
  Statement db;

  static String extension(String name) {
    int dot = name.lastIndexOf('.');
    return dot < 0 ? "" : name.substring(dot + 1);
  }

  @PostMapping void extensions(@RequestParam String name, @RequestParam String other) throws Exception {
    String stem = "/srv/up/" + UUID.randomUUID();
    new File(stem + name.substring(name.lastIndexOf("."))).delete();
    new File(stem + "." + extension(name)).delete();
    new File(stem + "." + StringUtils.substringAfterLast(name, ".")).delete();
    String[] pieces = name.split("\\.");
    new File(stem + "." + pieces[pieces.length - 1]).delete();
    File.createTempFile("upload", name).delete();
    File.createTempFile("upload", ".tmp", new File(name)); // want path-traversal
    new File(stem + name.substring(name.indexOf("."))).delete(); // want path-traversal
    new File(stem + name.substring(other.lastIndexOf("."))).delete(); // want path-traversal
    db.execute("select 1 from t where kind = '" + extension(name) + "'"); // want sql-injection
  }

  @PostMapping void names(@RequestParam String name) {
    String last = name.substring(name.lastIndexOf('/') + 1);
    new File("/srv/up", last).delete(); // want path-traversal
    new File("/srv/up", last.substring(last.lastIndexOf('\\') + 1)).delete();
    String slashed = name.replace('\\', '/');
    new File("/srv/up", slashed.substring(slashed.lastIndexOf("/") + 1)).delete();
    int cut = Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\'));
    new File("/srv/up", cut == -1 ? name : name.substring(cut + 1)).delete();
    new File("/srv/up", name.substring(0, cut)).delete(); // want path-traversal
  }
}
