package bookshop;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
public class BookController {
    private final Catalog catalog;
    private final Covers covers;

    BookController(Catalog catalog, Covers covers) {
        this.catalog = catalog;
        this.covers = covers;
    }

    @GetMapping("/books")
    List<Map<String, Object>> search(@RequestParam String author, @RequestParam int page) {
        Search search = new Search(author.trim(), "title", page);
        return catalog.find(search);
    }

    @GetMapping("/books/count")
    List<Map<String, Object>> count(@RequestParam String author) {
        return catalog.count(new Search(author, "title", 0));
    }

    @GetMapping(value = "/covers", produces = "image/png")
    byte[] cover(@RequestParam String name) throws IOException {
        return covers.read(name);
    }

    @GetMapping(value = "/covers/by-number", produces = "image/png")
    byte[] coverByNumber(@RequestParam long number) throws IOException {
        return covers.read(number);
    }
}
