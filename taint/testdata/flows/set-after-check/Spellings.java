import java.util.*;
import javax.servlet.http.*;

public class Spellings extends HttpServlet {
  static class Task {
    String line;
    String getLine() { return line; }
    void setLine(String line) { this.line = line; }
  }

  static String last;

  static void reload(Task task, HttpServletRequest in) { task.setLine(in.getParameter("b")); }
  static void remember(HttpServletRequest in) { last = in.getParameter("b"); }
  static void run(Task task) throws Exception {
    Runtime.getRuntime().exec(task.line); // want command-injection
  }
  static void tidy(Task task) {
    task.setLine(task.getLine().trim());
    if (!task.getLine().equals("ls")) throw new IllegalArgumentException();
  }

  void byHelper(Task task, HttpServletRequest in) throws Exception {
    if (!task.line.equals("ls")) return;
    reload(task, in);
    Runtime.getRuntime().exec(task.line); // want command-injection
    run(task);
  }

  void inMap(HttpServletRequest in) throws Exception {
    Map<String, String> options = new HashMap<>();
    options.put("line", in.getParameter("a"));
    if (!options.get("line").equals("ls")) return;
    options.put("other", in.getParameter("b"));
    Runtime.getRuntime().exec(options.get("line"));
    options.put("line", in.getParameter("b"));
    Runtime.getRuntime().exec(options.get("line")); // want command-injection
  }

  void inLoop(Task task, HttpServletRequest in) throws Exception {
    if (!task.line.equals("ls")) return;
    for (String next : in.getParameterValues("b")) {
      Runtime.getRuntime().exec(task.line); // want command-injection
      task.line = next;
    }
  }

  void inStatic(HttpServletRequest in) throws Exception {
    if (!last.equals("ls")) return;
    remember(in);
    Runtime.getRuntime().exec(last); // want command-injection
  }

  void onAnotherObject(HttpServletRequest in) throws Exception {
    Task task = new Task(), other = new Task();
    task.setLine(in.getParameter("a"));
    tidy(task);
    other.setLine(in.getParameter("b"));
    Runtime.getRuntime().exec(task.getLine());
  }
}
