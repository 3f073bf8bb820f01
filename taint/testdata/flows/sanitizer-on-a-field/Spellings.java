package shop;

import java.util.Map;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.web.bind.annotation.*;

@RestController
public class Spellings {
  public static class Query {
    Map<String, String> params;
    String sort;
    Map<String, String> getParams() { return params; }
  }

  JdbcTemplate db;

  @PostMapping("/search")
  public void search(@RequestBody Query query) {
    byGetter(query);
    db.execute(query.params.get("scope")); // want sql-injection
    select(query); // want sql-injection
    db.execute(scoped(query).params.get("scope"));
    db.execute(scoped(query).sort); // want sql-injection
  }

  @PostMapping("/again")
  public void again(@RequestBody Query query) { rewritten(query); }

  void byGetter(Query query) {
    Map<String, String> params = query.getParams();
    db.execute(params.get("scope"));
    db.execute(params.get("other")); // want sql-injection
    select(query);
  }

  void rewritten(Query query) {
    query.params.put("scope", query.sort);
    db.execute(query.params.get("scope")); // want sql-injection
  }

  Query scoped(Query query) { return query; }

  void select(Query query) {}
}
