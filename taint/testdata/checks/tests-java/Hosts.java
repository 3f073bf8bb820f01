import java.net.*;
import java.util.*;
import org.springframework.web.bind.annotation.*;

@RestController
class Hosts {
  static final Set<String> DOMAINS = Set.of("example.org", "example.net");

  @GetMapping void host(@RequestParam String u) throws Exception {
    String host = new URL(u).getHost().toLowerCase();
    if (DOMAINS.contains(host)) new URL(u).openStream();
    if (host.endsWith(".example.org")) new URL(u).openStream();
    if (host.endsWith("example.org")) new URL(u).openStream(); // want ssrf
    if (host.contains("example.org")) new URL(u).openStream(); // want ssrf
    if (!host.equals("localhost")) new URL(u).openStream(); // want ssrf
    if (host.matches("[a-z]+\\.example\\.org")) new URL(u).openStream();
    if (host.matches("[a-z.]+")) new URL(u).openStream(); // want ssrf
    if (DOMAINS.stream().anyMatch(d -> host.equals(d) || host.endsWith("." + d))) new URL(u).openStream();
    if (DOMAINS.stream().anyMatch(d -> host.endsWith(d))) new URL(u).openStream(); // want ssrf
  }

  @GetMapping void text(@RequestParam String u) throws Exception {
    if (u.startsWith("https://api.example.org/")) new URL(u).openStream();
    if (u.startsWith("https://api.example.org")) new URL(u).openStream(); // want ssrf
    if (u.endsWith(".example.org")) new URL(u).openStream(); // want ssrf
    if ("https".equals(URI.create(u).getScheme())) new URL(u).openStream(); // want ssrf
    if (URI.create(u).getPath().equals("/feed")) new URL(u).openStream(); // want ssrf
  }
}
