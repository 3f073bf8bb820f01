package shop;

import java.util.*;
import org.springframework.stereotype.Controller;
import org.springframework.ui.*;
import org.springframework.web.bind.annotation.*;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;
import org.thymeleaf.TemplateEngine;
import org.thymeleaf.context.Context;

@Controller
public class Pages {
  private String prefix = "orders";
  private TemplateEngine engine;

  public static class Review {
    private String text;
    private int stars;

    public String getText() { return text; }
    public int getStars() { return stars; }
  }

  public record Line(String name, String unit) {}

  @GetMapping("/list")
  public String list(@RequestParam String q, ModelMap model) {
    model.put("q", q);
    model.addAttribute("title", "Orders").addAttribute("lines", List.of(new Line(q, "kg")));
    return prefix + "/list";
  }

  @PostMapping("/review")
  public String review(@ModelAttribute("form") Review review, Review other, RedirectAttributes next) {
    if (review.getStars() > 0) {
      next.addFlashAttribute("thanks", review.getText());
      return "redirect:/done";
    }
    return "review";
  }

  @GetMapping("/done")
  public String done(@RequestParam String q, Model model) {
    model.addAttribute("q", q);
    model.addAttribute("q", "all");
    return "done";
  }

  @GetMapping("/a")
  public ModelAndView built(@RequestParam String q) {
    ModelAndView view = new ModelAndView();
    view.addObject("a", q);
    view.setViewName("views");
    return view;
  }

  @GetMapping("/b")
  public ModelAndView chained(@RequestParam String q) {
    return new ModelAndView("views").addObject("b", q).addObject("safe", "x");
  }

  @GetMapping("/c")
  public ModelAndView pair(@RequestParam String q) { return new ModelAndView("views", "c", q); }

  @GetMapping("/d")
  public ModelAndView map(@RequestParam String q) { return new ModelAndView("views", Map.of("d", q)); }

  @GetMapping("/e")
  public String plainMap(@RequestParam String q, Map<String, Object> model) {
    model.put("e", q);
    return q.isEmpty() ? "done" : "views :: part";
  }

  @GetMapping("/f")
  @ResponseBody
  public String body(@RequestParam String q, Model model) {
    model.addAttribute("safe", q);
    return "views";
  }

  @GetMapping("/g")
  public void mail(@RequestParam String q) {
    Context context = new Context();
    context.setVariable("g", q);
    engine.process("views", context);
  }

  @ModelAttribute("agent")
  public String agent(@RequestHeader("User-Agent") String agent) { return agent; }
}
