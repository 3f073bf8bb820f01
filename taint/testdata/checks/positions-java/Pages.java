import java.io.PrintWriter;
import javax.servlet.http.*;
import org.apache.commons.text.StringEscapeUtils;
import org.owasp.encoder.Encode;

public class Pages extends HttpServlet {
  protected void doGet(HttpServletRequest in, HttpServletResponse response) throws Exception {
    String raw = in.getParameter("v"), v = StringEscapeUtils.escapeHtml4(raw);
    PrintWriter out = response.getWriter();
    out.print("<p title=\"" + v + "\">" + v + "</p>");
    out.print("<p title='" + v + "'>"); // want xss
    out.print("<p title=" + Encode.forHtml(raw) + ">"); // want xss
    out.print("<p title=" + Encode.forHtmlUnquotedAttribute(raw) + ">");
    out.print("<a href=\"" + v + "\">"); // want xss
    out.print("<a href=\"/find?q=" + v + "\">");
    out.print("<link href=\"" + v + "\">");
    out.print("<img src=\"" + v + "\">");
    out.print("<a onclick=\"go('" + Encode.forHtml(raw) + "')\">"); // want xss
    out.print("<a onclick=\"go('" + Encode.forJavaScript(raw) + "')\">");
    out.print("<script>let a = '" + Encode.forJavaScript(raw) + "';</script>" + v);
    out.print("<script>let a = " + Encode.forJavaScript(raw) + ";</script>"); // want xss
    out.print("<input value='");
    out.print(v); // want xss
    out.print("'>");
    out.print(v);
    out.printf("<input value='%s'>", v); // want xss
    out.printf("<input value=\"%s\">", v);
  }
}
