import java.util.List;
import javax.validation.*;
import javax.validation.constraints.*;
import org.example.Patterns;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.validation.BindingResult;
import org.springframework.validation.annotation.Validated;
import org.springframework.web.bind.annotation.*;

@Pattern(regexp = "[a-z]+")
@Constraint(validatedBy = {})
@interface Slug {}

@lombok.Data
class Line {
    @Digits(integer = 5, fraction = 0) private String count;
}

class Order {
    static final String WORD = "\\w+";
    @Pattern(regexp = WORD) private String code;
    @Slug String slug;
    @Email String mail;
    @Pattern(regexp = Patterns.ANY) String unknown;
    @Pattern(regexp = WORD, groups = Order.class) String grouped;
    @Valid List<Line> lines;
    List<@Valid Line> extras;
    List<@Pattern(regexp = WORD) String> tags;
    @Valid Line first;
    Line last;

    String getCode() { return code; }
    void setCode(String code) { this.code = code; }
}

@RestController
class Orders {
    JdbcTemplate jdbc;
    Validator validator;

    @PostMapping("/a")
    void fields(@RequestBody @Validated Order order) {
        jdbc.execute("select '" + order.getCode() + order.slug + order.first.getCount() + "'");
        for (Line line : order.lines) jdbc.execute("select " + line.getCount());
        jdbc.execute("select '" + order.extras.get(0).getCount() + order.tags.get(0) + "'");
        jdbc.execute("select '" + order.mail + "'"); // want sql-injection
        jdbc.execute("select '" + order.unknown + "'"); // want sql-injection
        jdbc.execute("select '" + order.grouped + "'"); // want sql-injection
        jdbc.execute("select " + order.last.getCount()); // want sql-injection
        save(order);
    }

    void save(Order order) {
        jdbc.execute("insert '" + order.getCode() + "'");
    }

    @PostMapping("/b")
    void deferred(@Valid Order order, BindingResult result) {
        jdbc.execute("select '" + order.getCode() + "'"); // want sql-injection
        if (result.hasErrors()) return;
        jdbc.execute("select '" + order.getCode() + "'");
        save(order);
    }

    @PostMapping("/c")
    void changed(@Valid @RequestBody Order order, @RequestParam String code) {
        order.setCode(code);
        jdbc.execute("select '" + order.getCode() + "'"); // want sql-injection
    }

    @PostMapping("/d")
    void notSwitchedOn(@RequestParam @Pattern(regexp = "[a-z]+") String code) {
        jdbc.execute("select '" + code + "'"); // want sql-injection
    }

    @PostMapping("/e")
    void byHand(@RequestBody Order order) {
        if (!validator.validate(order).isEmpty()) throw new IllegalArgumentException();
        jdbc.execute("select '" + order.getCode() + "'");
    }
}
