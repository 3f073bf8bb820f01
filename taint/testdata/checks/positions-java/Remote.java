import java.io.File;
import java.net.*;
import java.nio.file.*;
import org.springframework.web.bind.annotation.*;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.util.UriComponentsBuilder;

@RestController
class Remote {
  String base = System.getenv("BASE");
  RestTemplate http;

  @GetMapping("/urls")
  void urls(@RequestParam String raw, @RequestParam boolean first) throws Exception {
    String encoded = URLEncoder.encode(raw, "UTF-8");
    http.delete(new StringBuilder(base).append("/items/").append(raw).toString());
    http.delete(new StringBuilder().append(base).append(first ? '?' : '#').append(raw).toString());
    http.delete(new StringBuilder(base).append(raw).toString()); // want ssrf
    http.delete(base.concat("/items/").concat(raw));
    http.delete(String.join("/", base, "items", raw));
    http.delete(String.format("%s%s", base, raw)); // want ssrf
    http.delete(base + encoded);
    http.delete("https://api.example.org" + encoded); // want ssrf
    http.delete("https://" + encoded + ".example.org/items");
    http.delete("https://" + raw + ".example.org/items"); // want ssrf
    http.delete(UriComponentsBuilder.newInstance().scheme("https").host(encoded).toUriString()); // want ssrf
    new URL("https", encoded, "/items").openStream(); // want ssrf
    new URL("https", "api.example.org", raw).openStream();
    StringBuilder reused = new StringBuilder("https://api.example.org/");
    reused.setLength(0);
    http.delete(reused.append(raw).toString()); // want ssrf
  }

  @GetMapping("/files")
  void files(@RequestParam String raw) throws Exception {
    Paths.get("/srv", raw).toUri().toURL().openConnection(); // want path-traversal
    URI uri = new File(raw).toURI();
    uri.toURL().getContent(); // want path-traversal
    new File("/srv", new File(raw).getName()).toURI().toURL().openStream();
    String undotted = raw.replace("..", "");
    Files.delete(Path.of("/srv", undotted));
    Files.delete(Path.of("/srv").resolve(undotted)); // want path-traversal
    Files.delete(Path.of("/srv", new File(raw).getName(), "index")); // want path-traversal
  }

  @GetMapping("/commands")
  void commands(@RequestParam String raw) throws Exception {
    new ProcessBuilder("bash", "-c", "wc -c \"$1\"", "bash", raw).start();
    new ProcessBuilder("bash", "-c", "\"$@\"", "bash", raw).start(); // want command-injection
    new ProcessBuilder(java.util.List.of("sh", "-ec", "echo \"$0\"", raw)).start();
    new ProcessBuilder("sh", "-c", "cd /tmp && sh -c \"$0\"", raw).start(); // want command-injection
    new ProcessBuilder("sh", "-c", "wc '" + raw.replace("'", "") + "'").start();
    new ProcessBuilder("sh", "-c", "wc \"" + raw.replace("\"", "") + "\"").start(); // want command-injection
    new ProcessBuilder("git", "log", raw).start(); // want command-injection
    new ProcessBuilder("git", "log", "--", raw).start();
    new ProcessBuilder("git", "log", "--author=" + raw).start();
    String word = raw.replaceAll("\\W", "");
    Runtime.getRuntime().exec("wc " + word);
    Runtime.getRuntime().exec(word + " --version"); // want command-injection
  }
}
