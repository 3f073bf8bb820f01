package shop;

import jakarta.servlet.http.HttpServletRequest;
import java.util.*;
import org.apache.ibatis.annotations.Select;
import org.aspectj.lang.*;
import org.aspectj.lang.annotation.*;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.web.bind.annotation.*;

@RestController
class Scopes {
  @interface Owned {}
  @interface Sorted {}
  @interface Late {}
  @interface Sometimes {}
  @interface Echoed {}
  @interface Trimmed {}

  static class Filter {
    String order, name;
    Map<String, Object> extra;

    void setOrder(String order) { this.order = order; }

    Map<String, Object> getExtra() {
      if (extra == null) extra = new HashMap<>();
      return extra;
    }
  }

  static class Search extends Filter {}

  @Aspect
  static class Rules {
    boolean strict;
    HttpServletRequest request;

    static boolean missing(Object o) { return o == null; }

    @Before("@annotation(owned)")
    void own(JoinPoint at, Owned owned) { clear(at.getArgs()[0]); }

    private void clear(Object first) {
      if (!missing(first) && first instanceof Filter f) f.getExtra().put("owner", "");
    }

    @Pointcut("@annotation(Sorted) || execution(* shop..*.ranked*(..))")
    void sorted() {}

    @Around("sorted()")
    Object sort(ProceedingJoinPoint at) throws Throwable {
      Object[] args = at.getArgs();
      if (args.length > 0) ((Filter) args[0]).setOrder("id");
      return at.proceed();
    }

    @Before("execution(* shop..*.bound(..)) && args(search, ..)")
    void bind(Search search) { search.order = "id"; }

    @Around("@annotation(Late)")
    Object late(ProceedingJoinPoint at) throws Throwable {
      Object result = at.proceed();
      ((Filter) at.getArgs()[0]).order = "id";
      return result;
    }

    @Before("@annotation(Sometimes)")
    void sometimes(JoinPoint at) {
      if (request.isSecure()) ((Filter) at.getArgs()[0]).order = "id";
    }

    @Before("@annotation(Echoed)")
    void echo(JoinPoint at) { ((Filter) at.getArgs()[0]).order = request.getHeader("order"); }

    @Before("@annotation(Trimmed) && args(s)")
    void trim(Search s) { s.order = s.order.trim(); }
  }

  interface Mapper {
    @Select("select 1 from t where ${extra.owner}")
    int count(Search search);
  }

  static class Service {
    Mapper mapper;
    JdbcTemplate db;

    @Owned
    public void owned(Search s) { mapper.count(s); }

    public void unowned(Search s) {
      mapper.count(s); // want sql-injection
    }

    @Sorted
    public void sorted(Search s) {
      db.execute("select 1 order by " + s.order);
      db.execute("select " + s.name); // want sql-injection
    }

    public void rankedFirst(Search s) { db.execute("select 1 order by " + s.order); }

    public void bound(Search s, int page) { db.execute("select 1 order by " + s.order); }

    @Late
    public void late(Search s) {
      db.execute("select 1 order by " + s.order); // want sql-injection
    }

    @Sometimes
    public void sometimes(Search s) {
      db.execute("select 1 order by " + s.order); // want sql-injection
    }

    @Echoed
    public void echoed(Search s) {
      db.execute("select 1 order by " + s.order); // want sql-injection
    }

    @Trimmed
    public void trimmed(Search s) {
      db.execute("select 1 order by " + s.order); // want sql-injection
    }

    public void roundTheProxy(Search s) { inner(s); }

    @Sorted
    public void inner(Search s) {
      db.execute("select 1 order by " + s.order); // want sql-injection
    }
  }

  Service service;

  @PostMapping("/search")
  void search(Search s) {
    service.owned(s);
    service.unowned(s);
    service.sorted(s);
    service.rankedFirst(s);
    service.bound(s, 1);
    service.late(s);
    service.sometimes(s);
    service.echoed(new Search());
    service.trimmed(s);
    service.roundTheProxy(s);
  }
}
