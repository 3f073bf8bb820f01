import io.jsonwebtoken.Jwts;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.core.*;
import java.io.File;
import java.nio.file.Path;
import java.util.*;
import java.util.zip.ZipOutputStream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.tuple.Pair;
import org.springframework.core.env.Environment;
import org.springframework.core.io.UrlResource;
import org.springframework.http.*;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.web.bind.annotation.*;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.util.UriTemplate;

@RestController
class Business {
    record Filter(List<Long> ids, List<String> tags, Currency currency) {}

    JdbcTemplate db;
    RestTemplate rest;
    Environment env;
    String template;

    @GetMapping("/a")
    void query(Filter f, String s, @RequestParam Long[] ids, @RequestParam List<String> columns) {
        db.execute("select " + StringUtils.join(f.ids(), ",") + f.ids() + Arrays.toString(ids) + f.currency());
        db.execute("select " + StringUtils.join(f.tags(), ",")); // want sql-injection
        var pair = Pair.of("select ?", s);
        db.queryForList(pair.getLeft(), pair.getRight());
        db.execute(pair.getValue()); // want sql-injection
        var data = org.springframework.data.util.Pair.of(s, "select 1");
        db.execute(data.getSecond());
        db.execute(data.getFirst()); // want sql-injection
        if (Set.of("a", "b").containsAll(columns)) db.execute("select " + String.join(",", columns));
        else db.execute("select " + String.join(",", columns)); // want sql-injection
    }

    @GetMapping("/b")
    ResponseEntity<String> export(String s, int kind) {
        HttpHeaders json = new HttpHeaders(), page = new HttpHeaders();
        json.add("Content-Type", "application/json");
        page.add("Content-Type", "text/html");
        if (kind == 0) return ResponseEntity.ok().header(HttpHeaders.CONTENT_DISPOSITION, "attachment; filename=" + kind).body(s);
        if (kind == 1) return ResponseEntity.ok().contentType(MediaType.parseMediaType("text/csv")).body(s);
        if (kind == 2) return ResponseEntity.ok().headers(json).body(s);
        if (kind == 3) return new ResponseEntity<>(s, json, HttpStatus.OK);
        if (kind == 4) return ResponseEntity.ok().contentType(MediaType.parseMediaType("text/html")).body(s); // want xss
        if (kind == 5) return ResponseEntity.ok().header(HttpHeaders.CONTENT_DISPOSITION, "inline").body(s); // want xss
        return ResponseEntity.ok().headers(page).body(s); // want xss
    }

    @GetMapping("/c")
    void download(String s, HttpServletResponse out) throws Exception {
        new ZipOutputStream(out.getOutputStream()).write(s.getBytes());
        out.getWriter().write(s); // want xss
        out.setHeader("Content-Disposition", ContentDisposition.attachment().filename("a").build().toString());
        out.getWriter().write(s);
    }

    @GetMapping("/c2")
    void types(String s, int kind, HttpServletResponse out) throws Exception {
        if (kind == 0) out.setHeader("Content-Disposition", String.format("attachment; filename=%d", kind));
        else if (kind == 1) out.setContentType(MediaType.valueOf("text/csv").toString());
        else out.setContentType("application/msexcel");
        out.getWriter().write(s);
    }

    @GetMapping(value = "/c3", produces = {"application/json", "text/calendar"})
    String inert(String s) { return s; }

    @GetMapping(value = "/c4", produces = {"application/json", "text/html"})
    String page(String s) { return template.replace("{a}", s); } // want xss

    @GetMapping("/d")
    String token(String s) {
        return Jwts.builder().setSubject(s).compact();
    }

    @GetMapping("/e")
    void addresses(String s) throws Exception {
        rest.getForObject(new UriTemplate("https://a.example/{a}").expand(s), String.class);
        rest.getForObject(String.format(env.getProperty("address"), s), String.class);
        rest.getForObject(env.getProperty("address").replace("{a}", s).replace("{b}", s), String.class);
        rest.getForObject(s.replace("{a}", "b"), String.class); // want ssrf
        rest.getForObject(template + "&q=" + s, String.class);
        db.execute(template.replace("{a}", s)); // want sql-injection
        new File(template.replace("{a}", s)).delete(); // want path-traversal
        Runtime.getRuntime().exec(template.replace("{a}", s)); // want command-injection
        java.util.regex.Pattern.compile(s, java.util.regex.Pattern.LITERAL);
        Response.seeOther(UriBuilder.fromUri("https://a.example").path(s).build(s));
        Response.seeOther(UriBuilder.fromUri(s).path("a").build()); // want open-redirect
        new File("/d", "a." + MediaType.parseMediaType(s).getSubtype() + ".bin").delete();
        new UrlResource(Path.of("/d").resolve(s).toUri()); // want path-traversal
    }
}
