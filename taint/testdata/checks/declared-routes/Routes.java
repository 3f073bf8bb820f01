import jakarta.validation.constraints.Pattern;
import jakarta.ws.rs.*;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.web.bind.annotation.*;

@RestController
@RequestMapping("/{shop:[a-z]+}")
class Shops {
    JdbcTemplate jdbc;

    @RequestMapping(path = "/{id:\\d{1,9}}/{name}")
    void find(@PathVariable String shop, @PathVariable(name = "id") String key, @PathVariable String name, @RequestParam("id") String id) {
        jdbc.execute("select '" + shop + key + "'");
        jdbc.execute("select '" + name + "'"); // want sql-injection
        jdbc.execute("select '" + id + "'"); // want sql-injection
    }

    @GetMapping({"/new/{id:\\d+}", "/old/{id}"})
    void twoPaths(@PathVariable String id) {
        jdbc.execute("select '" + id + "'"); // want sql-injection
    }
}

@Path("/tickets")
class Tickets {
    JdbcTemplate jdbc;

    @GET
    @Path("{code : [A-Z]+}/{rest: [^']+}")
    public void find(@PathParam("code") String code, @PathParam("rest") String rest, @QueryParam("q") @Pattern(regexp = "\\w*") String q) {
        jdbc.execute("select '" + code + q + "'");
        jdbc.execute("select '" + rest + "'"); // want sql-injection
    }
}
