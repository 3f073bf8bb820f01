import java.util.*;
import javax.servlet.http.*;

public class Spellings extends HttpServlet {
  static Set<String> remembered = Set.of("ls");
  final List<String> added = new ArrayList<>();
  List<String> given, configured;

  void setGiven(List<String> given) { this.given = given; }
  List<String> getGiven() { return given; }
  public void setConfigured(List<String> configured) { this.configured = configured; }

  protected void doPost(HttpServletRequest in, HttpServletResponse out) {
    remembered = new HashSet<>(Arrays.asList(in.getParameterValues("a")));
    added.addAll(Arrays.asList(in.getParameterValues("a")));
    setGiven(List.of(in.getParameter("a")));
  }

  protected void doGet(HttpServletRequest in, HttpServletResponse out) throws Exception {
    String line = in.getParameter("a");
    if (remembered.contains(line)) Runtime.getRuntime().exec(line); // want command-injection
    if (added.contains(line)) Runtime.getRuntime().exec(line); // want command-injection
    if (getGiven().contains(line)) Runtime.getRuntime().exec(line); // want command-injection
    if (configured.contains(line)) Runtime.getRuntime().exec(line);
  }
}
