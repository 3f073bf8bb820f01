package demo;

import javax.persistence.EntityManager;
import javax.persistence.criteria.*;
import org.hibernate.Session;
import org.springframework.web.bind.annotation.*;

@RestController
class Teachers {
  static class Teacher {}

  EntityManager em;
  Session session;

  @GetMapping("/c")
  void spellings(String name) {
    var cb = em.getCriteriaBuilder();
    var delete = cb.createCriteriaDelete(Teacher.class);
    em.createQuery(delete.where(cb.like(delete.from(Teacher.class).get("name"), "%" + name))).executeUpdate();
    em.createQuery(cb.createCriteriaUpdate(Teacher.class).set("name", name)).executeUpdate();
    CriteriaQuery<Teacher> q = cb.createQuery(Teacher.class);
    session.createQuery(q.select(q.from(Teacher.class)).where(cb.equal(cb.literal(1), name)).distinct(true)).list();
    session.createQuery("from Teacher where name = '" + name + "'").list(); // want sql-injection
  }
}
