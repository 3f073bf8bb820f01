import java.net.*;
import javax.servlet.http.*;

class Doubts extends HttpServlet {
    interface Links { String link(String name, boolean absolute); }

    static class Plain implements Links {
        public String link(String name, boolean absolute) {
            StringBuilder link = new StringBuilder();
            if (absolute) link.append(name);
            else link.append("/home");
            return link.toString();
        }
    }

    final Links links = new Plain();

    static boolean isPublic(String host) throws Exception {
        for (InetAddress address : InetAddress.getAllByName(host)) {
            if (address.isLoopbackAddress() || address.isSiteLocalAddress()) return false;
        }
        return true;
    }

    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws Exception {
        response.sendRedirect(links.link(request.getParameter("to"), false)); // level ruled-out
        response.sendRedirect(links.link(request.getParameter("to"), true)); // level kept
        URL url = new URL(request.getParameter("url"));
        if (!isPublic(url.getHost())) return;
        url.openStream(); // level screened
        new URL(request.getParameter("other")).openStream(); // level kept
        if (request.isUserInRole("ADMIN")) new URL(request.getParameter("other")).openStream(); // level administrator
        if ("admin".equals(request.getParameter("role"))) new URL(request.getParameter("other")).openStream(); // level kept
    }
}
