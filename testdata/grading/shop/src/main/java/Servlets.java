import java.io.*;
import javax.servlet.http.*;

class Backup extends HttpServlet {
    protected void doGet(HttpServletRequest in, HttpServletResponse out) throws IOException {
        new FileReader(in.getParameter("f")); // level administrator
    }
}

class Help extends HttpServlet {
    protected void doGet(HttpServletRequest in, HttpServletResponse out) throws IOException {
        new FileReader(in.getParameter("f")); // level kept
    }
}
