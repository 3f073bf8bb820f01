import java.io.*;
import javax.servlet.http.*;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.web.bind.annotation.*;

@org.springframework.stereotype.Controller
class Senders {
    static class Note { String title; }
    static String banner, motto;
    java.sql.Statement db;

    @GetMapping("/back") String back(HttpServletRequest in) { return "redirect:" + in.getHeader("Referer"); } // level own-request
    @GetMapping("/back2") String back(@RequestHeader("referer") String to) { return "redirect:" + to; } // level own-request
    @GetMapping("/next") String next(HttpServletRequest in) { return "redirect:" + in.getParameter("referer"); } // level kept
    @PostMapping("/note") @ResponseBody String note(@RequestBody Note n) { return "Saved " + n.title; } // level own-request
    @PostMapping("/form") @ResponseBody String form(Note n) { return "Saved " + n.title; } // level kept
    @PostMapping("/raw") @ResponseBody String raw(@RequestBody String text) { return text; } // level kept
    @PostMapping("/map") @ResponseBody String map(@RequestBody java.util.Map<String, String> m) { return m.get("a"); } // level own-request
    @PostMapping(value = "/json", consumes = "application/json") @ResponseBody String typed(@RequestBody String text) { return text; } // level own-request
    @jakarta.ws.rs.POST @jakarta.ws.rs.Produces("text/html") String resource(Note n) { return n.title; } // level own-request
    @DeleteMapping("/note") @ResponseBody String drop(String id) { return "Deleted " + id; } // level harmless-sink
    @PostMapping("/banner") void set(@RequestBody Note n) { banner = n.title; }
    @GetMapping("/banner") @ResponseBody String banner() { return banner; } // level kept
    @GetMapping("/skin") void skin(@CookieValue String skin, HttpServletResponse out) throws IOException { Helpers.skin(skin, out); }

    @GetMapping("/a/{id}") void json(@PathVariable String id) throws IOException { new FileReader("/d/" + id + ".json"); } // level segment
    @GetMapping("/b/{id}") void folder(@PathVariable String id) throws IOException { new FileReader("/d/" + id + "/a"); } // level kept
    @GetMapping("/c/{*id}") void rest(@PathVariable String id) throws IOException { new FileReader("/d/" + id + ".json"); } // level kept
    @GetMapping("/d/{id}") String home(@PathVariable String id) { return "redirect:/" + id + "/home"; } // level segment

    @GetMapping("/grep") void grep(String p) { Helpers.grep(p); Helpers.search(p); Helpers.word(".*" + p); }
    @GetMapping("/load") void load(String n) throws Exception { Class.forName("shop.reports." + n); } // level kept
    @GetMapping("/get") void get(String n) throws Exception { Note.class.getMethod("get" + n); } // level harmless-sink

    @PreAuthorize("hasRole('ADMIN')") @PostMapping("/console") @ResponseBody
    String console(String sql, String text) throws Exception {
        db.execute(sql); // level administrator
        db.execute("select * from t order by " + sql); // level kept
        motto = text;
        return text; // level kept
    }
    @GetMapping("/motto") @ResponseBody String motto() { return motto; } // level administrator

    void staged(HttpServletRequest in) { ((Stages.First) org.acme.Registry.next()).run(in.getParameter("s")); }

    @GetMapping("/token") @ResponseBody String token(String user) { return org.acme.Tokens.builder().withClaim("user", user).sign(null); } // level lookup

    @PostMapping("/put") void put(String key, String value) { Helpers.ENTRIES.put(key, value); }
}
