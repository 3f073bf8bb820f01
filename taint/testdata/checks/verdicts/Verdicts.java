import java.io.*;
import java.util.*;
import org.springframework.validation.Errors;
import org.springframework.web.bind.annotation.*;

@RestController
class Verdicts {
  enum Kind { OK, ERROR }

  static class Result {
    final boolean valid;
    Kind kind;
    Result(boolean valid) { this.valid = valid; }
    boolean isValid() { return valid; }
    static Result ok() { return new Result(true); }
    static Result error(String message) { return new Result(false); }
  }

  static boolean word(String s) { return s.matches("\\w+"); }

  static String problem(String s) { if (!word(s)) return "not a word"; return null; }
  static String worded(String s) { return word(s) ? null : String.format("%s is no word", s); }
  static String lax(String s) { if (s.length() > 80) return "too long"; if (s.startsWith("a")) return null; return problem(s); }
  static Optional<String> maybe(String s) { return word(s) ? Optional.empty() : Optional.of("not a word"); }
  static List<String> errorsOf(String s) { List<String> all = new ArrayList<>(); if (!word(s)) all.add("not a word"); return all; }
  static List<String> errorsIn(String s) { List<String> all = new ArrayList<>(); if (s.startsWith("..")) all.add("climbs"); return all; }
  static void validate(String s, Errors errors) { if (!word(s)) errors.reject("word"); }
  static void require(String s) { if (!word(s)) throw new IllegalArgumentException(); }
  static Result judge(String s) { try { require(s); } catch (IllegalArgumentException e) { return Result.error(e.getMessage()); } return Result.ok(); }
  static Result made(String s) { if (word(s)) return new Result(true); return new Result(false); }
  static Result forgiving(String s) { if (!word(s)) Result.error("lost"); return Result.ok(); }

  @GetMapping void messages(@RequestParam String s) {
    if (problem(s) == null) new File(s).delete();
    if (worded(s) == null) new File(s).delete();
    if (!maybe(s).isPresent()) new File(s).delete();
    if (maybe(s).isEmpty()) new File(s).delete();
    if (problem(s) != null) new File(s).delete(); // want path-traversal
    if (lax(s) == null) new File(s).delete(); // want path-traversal
    if (maybe(s).isPresent()) new File(s).delete(); // want path-traversal
  }

  @GetMapping void objects(@RequestParam String s) {
    if (judge(s).isValid()) new File(s).delete();
    if (judge(s).kind == Kind.OK) new File(s).delete();
    if (made(s).valid) new File(s).delete();
    if (!judge(s).isValid()) new File(s).delete(); // want path-traversal
    if (judge(s).kind != Kind.OK) new File(s).delete(); // want path-traversal
    if (forgiving(s).isValid()) new File(s).delete(); // want path-traversal
  }

  @GetMapping void lists(@RequestParam String s, Errors errors, Errors others) {
    if (errorsOf(s).isEmpty()) new File(s).delete();
    if (errorsIn(s).isEmpty()) new File(s).delete(); // want path-traversal
    validate(s, errors);
    if (!others.hasErrors()) new File(s).delete(); // want path-traversal
    if (errors.hasErrors()) return;
    new File(s).delete();
  }

  @GetMapping void inline(@RequestParam String id, @RequestParam String name) {
    Map<String, String> errors = new HashMap<>();
    try { Integer.parseInt(id); } catch (NumberFormatException e) { errors.put("id", "no number"); }
    boolean early = errors.isEmpty();
    if (!word(name)) errors.put("name", "no word");
    if (early) new File(name).delete(); // want path-traversal
    if (errors.size() > 0) {
      new File(id).delete(); // want path-traversal
      return;
    }
    new File(id, name).delete();
  }

  @GetMapping void cleared(@RequestParam String s) {
    List<String> errors = new ArrayList<>();
    if (!word(s)) errors.add("no word");
    errors.clear();
    if (errors.isEmpty()) new File(s).delete(); // want path-traversal
  }
}
