import java.io.*;
import java.net.URLDecoder;
import java.nio.file.*;
import javax.servlet.http.*;

class Pages extends HttpServlet {
    static final String ROOT = "/srv/files";

    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        String name = request.getParameter("name");
        if (!Paths.get(ROOT, name).normalize().startsWith(ROOT)) return;
        new FileInputStream(new File(ROOT, name));
        Files.delete(Path.of(ROOT).resolve(name)); // want path-traversal
        new FileInputStream(new File(ROOT, URLDecoder.decode(name, "UTF-8"))); // want path-traversal
    }

    protected void doPost(HttpServletRequest request, HttpServletResponse response) throws IOException {
        String id = request.getParameter("id");
        for (int i = 0; i < id.length(); i++) {
            char c = id.charAt(i);
            if (c < '0' || c > '9') return;
        }
        new FileInputStream(id);
    }

    protected void doPut(HttpServletRequest request, HttpServletResponse response) throws IOException {
        String page = request.getServletPath();
        new FileInputStream(page); // want path-traversal
        new FileInputStream(ROOT + page);
        new FileInputStream(getServletContext().getRealPath(page));
        new FileInputStream(ROOT + request.getRequestURI()); // want path-traversal
        request.getRequestDispatcher("/view.jsp?name=" + request.getParameter("name"));
    }
}
