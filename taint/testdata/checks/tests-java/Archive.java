import java.io.*;
import java.nio.file.*;
import java.util.*;
import org.springframework.util.Assert;
import org.springframework.web.bind.annotation.*;

@RestController
class Archive {
  static final String ROOT = "/srv/archive/";
  final Path base = Path.of("/srv/archive");
  final File home = new File("/srv/archive/");

  @GetMapping void constantRoot(@RequestParam String n) throws Exception {
    String full = new File(ROOT, n).getCanonicalPath();
    if (full.startsWith(ROOT)) new FileReader(full);
  }

  @GetMapping void separatorLost(@RequestParam String n) throws Exception {
    File f = new File(home, n).getCanonicalFile();
    if (f.getPath().startsWith(home.getPath())) f.delete(); // want path-traversal
  }

  @GetMapping void pathAsText(@RequestParam String n) throws Exception {
    Path p = base.resolve(n).normalize();
    if (p.toString().startsWith(base.toString())) Files.delete(p); // want path-traversal
    if (p.toString().startsWith(base + "/")) Files.delete(p);
  }

  @GetMapping void absoluteOnly(@RequestParam String n) throws Exception {
    File f = new File(home, n);
    if (f.getAbsolutePath().startsWith(ROOT)) f.delete(); // want path-traversal
  }

  @GetMapping void dotsAlreadyGone(@RequestParam String n) throws Exception {
    File f = new File(home, n);
    if (!f.getCanonicalPath().contains("..")) f.delete(); // want path-traversal
  }

  @GetMapping void relativized(@RequestParam String n) throws Exception {
    Path p = base.resolve(n).normalize();
    if (base.relativize(p).startsWith("..")) return;
    Files.delete(p);
  }

  @GetMapping void parent(@RequestParam String n) throws Exception {
    File f = new File(home, n);
    if (f.getParentFile().equals(home)) f.delete(); // want path-traversal
    if (f.getCanonicalFile().getParentFile().equals(home)) f.delete();
  }

  @GetMapping void ownName(@RequestParam String n) throws Exception {
    if (new File(n).getName().equals(n)) Files.delete(base.resolve(n));
  }

  @GetMapping void asserted(@RequestParam String n) throws Exception {
    Path p = base.resolve(n);
    Assert.isTrue(n != null && p.normalize().startsWith(base), "outside");
    Files.delete(p);
  }

  @GetMapping void dotsAndRoot(@RequestParam String n) throws Exception {
    if (n.indexOf("..") >= 0 || n.startsWith("/")) return;
    Files.delete(base.resolve(n));
  }

  @GetMapping void segments(@RequestParam String n) throws Exception {
    if (Path.of(n).isAbsolute() || Arrays.asList(n.split("/")).contains("..")) return;
    Files.delete(base.resolve(n));
  }

  @GetMapping void leadingDots(@RequestParam String n) throws Exception {
    if (n.startsWith("..") || n.startsWith("/")) return;
    Files.delete(base.resolve(n)); // want path-traversal
  }

  @GetMapping void extension(@RequestParam String n) throws Exception {
    if (n.endsWith(".pdf")) Files.delete(base.resolve(n)); // want path-traversal
  }

  @GetMapping void madeFirst(@RequestParam String n) throws Exception {
    File f = new File(home, n);
    if (!n.matches("[\\w-]+\\.txt")) return;
    f.delete();
  }
}
