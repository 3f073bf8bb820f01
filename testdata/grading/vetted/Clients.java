import java.net.URI;
import java.util.*;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.*;

@RestController
class Clients {
    record Client(Set<URI> targets) {}

    Map<String, Client> clients() { return load(); }

    @GetMapping("/c1") ResponseEntity<Void> back(String id, String to) {
        Client client = clients().get(id);
        URI target = URI.create(to);
        if (client.targets().contains(target)) return ResponseEntity.status(302).location(target).build(); // level known-value
        return ResponseEntity.status(302).location(target).build(); // level kept
    }
}
