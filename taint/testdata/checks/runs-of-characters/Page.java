import java.io.IOException;
import javax.servlet.http.*;

class Page extends HttpServlet {
    static String escape(String text) {
        char[] all = text.toCharArray();
        StringBuilder out = new StringBuilder();
        int i = 0, mark = 0;
        for (; i < all.length; i++) {
            char c = all[i];
            if (c > '>') {
                continue;
            } else if (c == '<') {
                out.append(all, mark, i - mark).append("&lt;");
                mark = i + 1;
            } else if (c == '>') {
                out.append(all, mark, i - mark).append("&gt;");
                mark = i + 1;
            }
        }
        if (mark == 0) return text;
        return out.append(all, mark, i - mark).toString();
    }

    static String quotes(String text) {
        StringBuilder out = new StringBuilder();
        int mark = 0;
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) == '"') {
                out.append(text, mark, i).append("&quot;");
                mark = i + 1;
            }
        }
        return out + text.substring(mark);
    }

    static String firstOnly(String text) {
        int mark = 0;
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) == '<') {
                if (mark > 0) break;
                mark = i + 1;
            }
        }
        return text.substring(mark);
    }

    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        String name = request.getParameter("name");
        response.getWriter().print("<p>" + escape(name));
        response.getWriter().print("<p title=\"" + escape(name) + "\">"); // want xss
        response.getWriter().print("<p title=\"" + quotes(name) + "\">");
        response.getWriter().print("<p>" + quotes(name)); // want xss
        response.getWriter().print("<p>" + firstOnly(name)); // want xss
    }
}
