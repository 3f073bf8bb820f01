import jakarta.servlet.http.*;
import java.io.*;
import java.net.*;

class Servlets extends HttpServlet {
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        String s = request.getParameter("s");
        response.getWriter().append("<p>").append(s); // want xss
        response.getOutputStream().write(s.getBytes()); // want xss
        response.getWriter().print(org.apache.commons.text.StringEscapeUtils.escapeHtml4(s));
        response.getWriter().print(request.getCookies()[0].getValue()); // want xss
        response.getWriter().print(s.replace("&", "&amp;").replace("<", "&lt;"));
        String encoded = URLEncoder.encode(s, "UTF-8");
        response.getWriter().print(encoded);
        response.getWriter().print(URLDecoder.decode(encoded, "UTF-8")); // want xss
        page(response.getWriter(), s);
        response.sendRedirect(s); // want open-redirect
        response.sendRedirect("/items/" + s);
        response.sendRedirect(request.getContextPath() + "/items?q=" + s);
        response.setHeader("Location", s); // want open-redirect
        response.setHeader("X-Name", s); // want header-injection
        response.setHeader("X-Name", s.replaceAll("[\r\n]", ""));
        request.getSession().setAttribute("name", s); // want trust-boundary
    }

    void page(PrintWriter out, String text) {
        out.println(text); // want xss
    }

    protected void doPost(HttpServletRequest request, HttpServletResponse response) throws IOException {
        if (request.getParameter("plain") != null) {
            response.setContentType("text/plain; charset=utf-8");
            response.getWriter().print(request.getParameter("s"));
        } else {
            response.getWriter().print(request.getParameter("s")); // want xss
        }
    }

    HttpServletResponse current;

    void json(HttpServletRequest request) throws IOException {
        current.setContentType("application/json");
        current.getWriter().print(request.getParameter("s"));
    }

    void html(HttpServletRequest request) throws IOException {
        current.getWriter().print(request.getParameter("s")); // want xss
    }

    protected void doPut(HttpServletRequest request, HttpServletResponse response) throws IOException {
        response.getWriter().print(request.getSession().getAttribute("name")); // want xss
        response.getWriter().print(request.getSession().getAttribute("other"));
    }
}
