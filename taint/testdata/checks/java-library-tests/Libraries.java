import com.google.common.net.InetAddresses;
import java.io.*;
import java.sql.Statement;
import java.text.*;
import java.time.LocalDate;
import java.util.*;
import javax.servlet.http.*;
import org.apache.commons.lang3.EnumUtils;
import org.apache.commons.lang3.RegExUtils;
import org.apache.commons.lang3.StringUtils;
import org.springframework.context.MessageSource;

class Libraries extends HttpServlet {
  enum Sort { NAME, AGE }
  Statement db;
  MessageSource messages;

  void locales(HttpServletRequest request, HttpServletResponse response) throws Exception {
    String s = request.getParameter("s");
    PrintWriter out = response.getWriter();
    out.print(NumberFormat.getInstance(new Locale(s)).format(3));
    out.print(new SimpleDateFormat("yyyy", new Locale(s)).format(new Date()));
    out.print(TimeZone.getTimeZone(s).getID());
    out.print(messages.getMessage("hello", null, new Locale(s)));
    out.print(messages.getMessage("hello", new Object[] {s}, Locale.ROOT)); // want xss
    out.print(new SimpleDateFormat(s).format(new Date())); // want xss
    out.print(StringUtils.replaceEach(s, new String[] {"<", ">"}, new String[] {"&lt;", "&gt;"}));
    out.print(StringUtils.replaceEach(s, new String[] {"&", ">"}, new String[] {"&amp;", "&gt;"})); // want xss
    response.sendRedirect(request.getRequestURI() + "?done");
  }

  void tests(HttpServletRequest request) throws Exception {
    String s = request.getParameter("s");
    if (EnumUtils.isValidEnum(Sort.class, s)) db.execute("select 1 order by " + s);
    if (InetAddresses.isInetAddress(s)) db.execute("select '" + s + "'");
    if (!StringUtils.containsAny(s, "/", "\\")) new File("/srv", s).delete();
    if (!StringUtils.containsAny(s, "~", "*")) new File("/srv", s).delete(); // want path-traversal
    if (!s.replace("\\", "/").contains("..")) new File("/srv", s).delete();
    new File("/srv", RegExUtils.removeAll(s, "\\W")).delete();
    String day = request.getParameter("day"), ids = request.getParameter("ids"), field = request.getParameter("field");
    LocalDate.parse(day);
    for (String id : ids.split(",")) Long.parseLong(id);
    Libraries.class.getDeclaredField(field);
    db.execute("select 1 where day = '" + day + "' and id in (" + ids + ") order by " + field);
    Long.parseLong(s.split(",")[0]);
    db.execute("select 1 where id in (" + s + ")"); // want sql-injection
  }
}
