import java.util.*;
import javax.servlet.http.*;

public class Spellings extends HttpServlet {
  static String referred, inner, started, kept;

  static void keep(String given) { referred = given; }

  void byReference(HttpServletRequest in) throws Exception {
    List<String> lines = Arrays.asList(in.getParameterValues("a"));
    referred = "ls";
    lines.forEach(Spellings::keep);
    Runtime.getRuntime().exec(referred); // want command-injection
  }

  void byInnerClass(HttpServletRequest in) throws Exception {
    java.util.function.Consumer<String> note = new java.util.function.Consumer<>() {
      public void accept(String given) { inner = given; }
    };
    inner = "ls";
    Optional.of(in.getParameter("a")).ifPresent(note);
    Runtime.getRuntime().exec(inner); // want command-injection
  }

  void handedOverEarlier(HttpServletRequest in) throws Exception {
    String line = in.getParameter("a");
    Thread thread = new Thread(() -> started = line);
    started = "ls";
    thread.start();
    thread.join();
    Runtime.getRuntime().exec(started); // want command-injection
  }

  void withoutCallback(HttpServletRequest in) throws Exception {
    kept = in.getParameter("a");
    kept = "ls";
    System.out.flush();
    Runtime.getRuntime().exec(kept);
  }
}
