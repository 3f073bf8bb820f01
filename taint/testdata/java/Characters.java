import java.io.*;
import java.sql.Statement;
import javax.servlet.http.*;

class Characters {
    static String html(String s) {
        StringBuilder out = new StringBuilder();
        for (char c : s.toCharArray()) {
            switch (c) {
                case '<' -> out.append("&lt;");
                case '>' -> out.append("&gt;");
                case '"' -> out.append("&quot;");
                default -> out.append(c);
            }
        }
        return out.toString();
    }

    static String word(String s) {
        StringBuilder out = new StringBuilder();
        for (int i = 0; i < s.length(); i++) {
            char c = s.charAt(i);
            if (c >= 'a' && c <= 'z' || Character.isDigit(c) || "-+".indexOf(c) >= 0) out.append(c);
        }
        return out.toString();
    }

    static String printable(String s) {
        StringBuilder out = new StringBuilder();
        for (char c : s.toCharArray()) {
            if (c < 32) continue;
            out.append(c);
        }
        return out.toString();
    }

    void serve(HttpServletRequest r, HttpServletResponse w, Statement db) throws Exception {
        String s = r.getParameter("s");
        w.getWriter().print(html(s));
        db.execute(html(s)); // want sql-injection
        db.execute(word(s));
        new FileInputStream(word(s));
        w.setHeader("X", printable(s));
        w.getWriter().print(printable(s)); // want xss
        new FileInputStream(s.replace("/", "%2F").replace("\\", "%5C"));
    }
}
