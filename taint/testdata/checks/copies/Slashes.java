import java.io.File;
import org.springframework.web.bind.annotation.*;

@RestController
class Slashes {
  @GetMapping void delete(@RequestParam String name) {
    if (!name.startsWith("/")) return;
    if (!name.replace('\\', '/').contains("/../")) new File("/srv" + name).delete();
    if (!name.contains("/../")) new File("/srv" + name).delete(); // want path-traversal
  }
}
