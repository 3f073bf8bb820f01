import java.io.File;
import java.net.*;
import java.sql.Statement;
import java.util.*;
import java.util.regex.Pattern;
import javax.servlet.http.*;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.lang3.StringUtils;
import org.owasp.encoder.Encode;
import org.springframework.web.util.HtmlUtils;

public class Changes extends HttpServlet {
  static final String OTHER = "[^\\p{Alnum}_-]+";
  Statement db;

  protected void doGet(HttpServletRequest in, HttpServletResponse out) throws Exception {
    String v = in.getParameter("v");
    new File("/srv", v.replaceAll(OTHER, "-")).delete();
    new File("/srv", Pattern.compile("[^a-z]", Pattern.CASE_INSENSITIVE).matcher(v).replaceAll("")).delete();
    new File("/srv", StringUtils.replaceAll(v, "\\W", "")).delete();
    new File("/srv", v.replaceFirst(OTHER, "")).delete(); // want path-traversal
    new File("/srv", v.replace(OTHER, "")).delete(); // want path-traversal
    new File("/srv", v.replace("../", "")).delete(); // want path-traversal
    new File("/srv", v.replace("..", "_")).delete();
    new File("/srv", v.replace("..", "_").replace("_", "")).delete(); // want path-traversal
    new File("/srv", v.replace("/", "").replace('\\', '/')).delete(); // want path-traversal
    new File("/srv", FilenameUtils.getName(URLDecoder.decode(v, "UTF-8"))).delete();
    new File("/srv", URLDecoder.decode(FilenameUtils.getName(v), "UTF-8")).delete(); // want path-traversal
    new File("/srv", HexFormat.of().formatHex(v.getBytes())).delete();

    db.execute("select '" + v.replace("\\", "\\\\").replace("'", "\\'") + "'");
    db.execute("select '" + v.replace("'", "\\'") + "'"); // want sql-injection
    db.execute("select '" + v.replace("'", "\\'").replace("\\", "\\\\") + "'"); // want sql-injection
    db.execute("select '" + v.replaceAll("['\\\\]", "\\\\$0") + "'");
    db.execute("select " + v.replace("'", "''")); // want sql-injection

    String packed = Base64.getEncoder().encodeToString(v.getBytes());
    out.getWriter().print(packed);
    out.getWriter().print(new String(Base64.getDecoder().decode(packed))); // want xss
    out.getWriter().print(java.nio.charset.StandardCharsets.UTF_8.decode(java.nio.ByteBuffer.wrap(packed.getBytes())));
    out.getWriter().print(acme.Codec.decodeText(packed)); // want xss
    out.getWriter().print(HtmlUtils.htmlUnescape(Encode.forHtml(v))); // want xss
    out.getWriter().print(Encode.forJavaScriptBlock(v)); // want xss
    out.getWriter().print(v.replaceAll("(?i)<script>", "")); // want xss
  }
}
