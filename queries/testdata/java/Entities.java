import jakarta.ws.rs.*;
import java.io.*;
import java.util.*;
import java.util.jar.JarEntry;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.*;

@RestController
class Entities {
    // The container saves the body in a file of its own choice.
    @POST void upload(File body, @QueryParam("to") File target) throws IOException {
        new FileInputStream(body);
        new FileOutputStream(target); // want path-traversal
    }

    @GetMapping("/a") ResponseEntity<String> text(String q) {
        return ResponseEntity.of(Optional.of(q)); // want xss
    }

    @GetMapping("/b") ResponseEntity<List<String>> list(String q) {
        return ResponseEntity.of(Optional.of(List.of(q)));
    }

    void load(JarEntry entry) throws Exception {
        Class.forName(entry.getName());
        new File("/srv", entry.getName()).delete(); // want path-traversal
    }
}
