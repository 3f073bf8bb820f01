import jakarta.annotation.security.*;
import java.io.*;
import org.apache.shiro.authz.annotation.RequiresRoles;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.web.bind.annotation.*;

@RestController
class Files {
  @interface Operator {}

  @GetMapping("/a") @PreAuthorize("hasRole('ADMIN')")
  void spring(@RequestParam String name) throws Exception {
    new File(name).delete(); // level administrator
    Runtime.getRuntime().exec(name); // level kept
    shared(name);
  }

  @GetMapping("/b") @PreAuthorize("hasAnyRole('ADMIN', 'USER')")
  void users(@RequestParam String name) {
    new File(name).delete(); // level kept
    new File(name).exists(); // level harmless-sink
    shared(name);
  }

  @GetMapping("/c") @RequiresRoles("admin")
  void shiro(@RequestParam String name) { new File(name).delete(); } // level administrator

  @GetMapping("/d") @Operator
  void own(@RequestParam String name) { new File(name).delete(); } // level administrator

  void shared(String name) { new File(name).delete(); } // level kept

  @RestController @RolesAllowed("ADMIN")
  static class Settings {
    @GetMapping("/e")
    void closed(@RequestParam String name) { new File(name).delete(); } // level administrator

    @GetMapping("/f") @PermitAll
    void open(@RequestParam String name) { new File(name).delete(); } // level kept
  }
}
