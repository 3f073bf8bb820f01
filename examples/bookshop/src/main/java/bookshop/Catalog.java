package bookshop;

import java.util.List;
import java.util.Map;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Repository;

@Repository
class Catalog {
    private final JdbcTemplate jdbc;

    Catalog(JdbcTemplate jdbc) {
        this.jdbc = jdbc;
    }

    List<Map<String, Object>> find(Search search) {
        StringBuilder sql = new StringBuilder("select * from books where author = '");
        sql.append(search.author());
        sql.append("' offset ").append(search.page() * 20);
        return jdbc.queryForList(sql.toString()); // want sql-injection
    }

    // Safe: the author is a bound parameter, and the order is a constant.
    List<Map<String, Object>> count(Search search) {
        return jdbc.queryForList("select count(*) from books where author = ? group by " + search.order(), search.author());
    }
}
