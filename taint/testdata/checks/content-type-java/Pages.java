import jakarta.servlet.http.*;
import java.io.*;
import org.springframework.http.*;

class Pages extends HttpServlet {
    void oneBranch(HttpServletRequest req, HttpServletResponse res) throws IOException {
        if (req.getParameter("raw") != null) res.setContentType("text/plain");
        res.getWriter().print(req.getParameter("q")); // want xss
    }

    void bothBranches(HttpServletRequest req, HttpServletResponse res) throws IOException {
        PrintWriter out = new PrintWriter(res.getOutputStream());
        if (req.getParameter("raw") != null) res.setContentType(MediaType.TEXT_PLAIN_VALUE);
        else res.setHeader(HttpHeaders.CONTENT_TYPE, MediaType.APPLICATION_JSON.toString());
        out.print(req.getParameter("q"));
    }

    void replaced(HttpServletRequest req, HttpServletResponse res) throws IOException {
        res.setContentType("application/json");
        res.setContentType("text/html;charset=UTF-8");
        res.getWriter().print(req.getParameter("q")); // want xss
    }

    void ticks(HttpServletRequest req, HttpServletResponse res) throws IOException {
        res.setContentType("text/event-stream");
        emit(res.getWriter(), req.getParameter("q"));
        either(res, req.getParameter("q"));
    }

    void moreTicks(HttpServletRequest req, HttpServletResponse res) throws IOException {
        emit(open(res), req.getParameter("q"));
    }

    void page(HttpServletRequest req, HttpServletResponse res) throws IOException {
        either(res, req.getParameter("q"));
    }

    static PrintWriter open(HttpServletResponse res) throws IOException {
        res.setContentType("text/event-stream");
        return res.getWriter();
    }

    static void emit(PrintWriter out, String text) {
        out.print(text);
    }

    static void either(HttpServletResponse res, String text) throws IOException {
        res.getWriter().print(text); // want xss
    }

    void saved(HttpServletRequest req, HttpServletResponse res) throws IOException {
        try {
            res.setHeader("Content-Disposition", "attachment; filename=a.html");
            res.setContentType("text/html");
            res.flushBuffer();
        } catch (IOException e) {
            res.getWriter().print(req.getParameter("q"));
        }
    }

    static class Action {
        HttpServletRequest request;
        HttpServletResponse response;

        void json() throws IOException {
            response.setContentType("application/json");
            write();
        }

        private void write() throws IOException {
            response.getWriter().print(request.getParameter("q"));
        }

        void html() throws IOException {
            response.getWriter().print(request.getParameter("q")); // want xss
        }
    }
}

class Buffered extends HttpServletResponseWrapper {
    PrintWriter buffer = new PrintWriter(new StringWriter());

    Buffered(HttpServletResponse res) {
        super(res);
    }

    @Override
    public PrintWriter getWriter() {
        return buffer;
    }
}
