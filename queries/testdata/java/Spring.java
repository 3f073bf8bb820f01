import java.util.*;
import org.apache.ibatis.annotations.*;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.expression.spel.support.SimpleEvaluationContext;
import org.springframework.http.*;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.*;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.util.UriComponentsBuilder;
import reactor.core.publisher.Mono;

@Controller
class Spring {
    record Form(String name, int page) {}

    interface Users {
        @Select("select * from users where name = #{name} order by ${order}")
        List<String> find(@Param("name") String name, @Param("order") String order);
    }

    interface Forms extends org.springframework.data.jpa.repository.JpaRepository<Form, Long> {
        Form findByName(String name);
    }

    JdbcTemplate jdbc;
    RestTemplate rest;
    Users users;
    Forms forms;
    jakarta.persistence.EntityManager entities;
    org.hibernate.Session session;

    @PostMapping("/a")
    String bound(Form form, Model model, java.security.Principal user, @PathVariable long id) {
        jdbc.update("delete " + form.name()); // want sql-injection
        jdbc.update("delete " + form.page() + id + user.getName() + model.getAttribute("a"));
        jdbc.update("delete ?", form.name());
        entities.createQuery("from A where " + form.name()); // want sql-injection
        session.createQuery("from A where " + form.name()); // want sql-injection
        users.find(form.name(), "id");
        users.find("a", form.name()); // want sql-injection
        jdbc.update(forms.findByName(form.name()).name());
        return "view";
    }

    @GetMapping("/ids")
    void numbers(@RequestParam List<Long> ids, @RequestParam List<String> names) {
        jdbc.update("delete " + ids);
        jdbc.update("delete " + names); // want sql-injection
    }

    @GetMapping("/b")
    String redirect(@RequestParam String to, @RequestParam boolean local) {
        if (local) return "redirect:/items/" + to;
        return "redirect:" + to; // want open-redirect
    }

    @GetMapping("/c")
    String choose(@RequestParam String to) {
        return to.isEmpty() ? "home" : "redirect:" + to; // want open-redirect
    }

    @GetMapping("/d")
    @ResponseBody
    String html(@RequestParam String name) {
        return "<p>" + name; // want xss
    }

    @GetMapping(value = "/e", produces = MediaType.APPLICATION_JSON_VALUE)
    @ResponseBody
    String json(@RequestParam String name) {
        return name;
    }

    @GetMapping("/f")
    ResponseEntity<?> entity(@RequestParam String name, @RequestParam int kind) {
        if (kind == 0) return ResponseEntity.ok(new Form(name, 0));
        if (kind == 1) return ResponseEntity.ok().contentType(MediaType.TEXT_PLAIN).body(name);
        return ResponseEntity.ok("<p>" + name); // want xss
    }

    @PostMapping("/g")
    void others(@RequestHeader("x") String s, MultipartFile file) throws Exception {
        file.transferTo(new java.io.File("/uploads", file.getOriginalFilename())); // want path-traversal
        rest.getForObject(s, String.class); // want ssrf
        rest.getForObject("https://example.com/{id}", String.class, s);
        rest.getForObject(UriComponentsBuilder.fromUriString("https://example.com").queryParam("q", s).toUriString(), String.class);
        new SpelExpressionParser().parseExpression(s).getValue(); // want expression-injection
        new SpelExpressionParser().parseExpression(s).getValue(SimpleEvaluationContext.forReadOnlyDataBinding().build());
    }

    @PostMapping("/h")
    Mono<Integer> reactive(@RequestBody Mono<Form> body) {
        return body.map(Form::name).map(name -> jdbc.update(name)); // want sql-injection
    }

    @org.springframework.kafka.annotation.KafkaListener(topics = "t")
    void listen(String message) {
        jdbc.update(message); // want sql-injection
    }
}
