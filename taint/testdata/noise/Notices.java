import java.io.*;
import java.net.URL;
import javax.servlet.http.*;
import org.springframework.beans.factory.annotation.Value;

class Notices extends HttpServlet {
    static class Addresses {
        @Value("${chat.url}") String chat;

        String getChat() { return chat; }
    }

    Addresses addresses;

    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        String token = request.getParameter("token");
        new URL(String.format(addresses.getChat(), token)).openStream();
        new URL(String.format("https://%s/send", token)).openStream(); // want ssrf
        new URL(String.format(token, "send")).openStream(); // want ssrf
        new FileReader(String.format(addresses.getChat(), token)); // want path-traversal
        new PrintWriter(acme.Shell.open(token).getOutputStream());
        new PrintWriter(acme.Shell.logOf(token)); // want path-traversal
    }
}
