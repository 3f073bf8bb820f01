package shop;

import freemarker.template.*;
import java.util.*;
import javax.servlet.http.*;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.*;

@org.springframework.stereotype.Controller
public class Pages {
  private Configuration configuration;

  @GetMapping("/{page}")
  public String show(@RequestParam String q, @RequestParam boolean old, Model model) {
    model.addAttribute("q", q);
    model.addAttribute("tags", List.of(q));
    model.addAttribute("title", "Shop");
    return old ? "plain" : "escaped";
  }

  public void direct(HttpServletRequest in, HttpServletResponse out) throws Exception {
    Map<String, Object> model = new HashMap<>();
    model.put("name", in.getParameter("name"));
    Template page = configuration.getTemplate("square.ftl");
    page.process(model, out.getWriter());
    configuration.getTemplate("Entity.java.ftl").process(model, new java.io.StringWriter());
  }
}
