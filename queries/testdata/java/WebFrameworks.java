import io.javalin.Javalin;
import java.io.File;
import org.kohsuke.stapler.*;
import play.data.FormFactory;
import play.mvc.Controller;
import play.mvc.Http;
import play.mvc.Result;

class WebFrameworks {
    void javalin() {
        Javalin.create()
            .get("/html", ctx -> ctx.html("<p>" + ctx.queryParam("q"))) // want xss
            .get("/text", ctx -> ctx.result("<p>" + ctx.queryParam("q")))
            .get("/typed", ctx -> ctx.contentType("text/html").result("<p>" + ctx.pathParam("q"))) // want xss
            .get("/later", ctx -> ctx.result("<p>" + ctx.pathParam("q")).contentType("text/html")) // want xss
            .get("/away", ctx -> ctx.redirect(ctx.header("Referer"))) // want open-redirect
            .get("/number", ctx -> new File("/a/" + ctx.pathParamAsClass("id", Integer.class).get()).delete())
            .post("/upload", ctx -> new File("/a", ctx.uploadedFile("f").filename()).delete()); // want path-traversal
    }

    public static class Pages extends Controller {
        FormFactory forms;

        public Result text(String name) {
            return ok("<p>" + name);
        }

        public Result page(String name) {
            return ok("<p>" + name).as("text/html"); // want xss
        }

        public Result post(Http.Request request) {
            new File(request.body().asJson().get("name").asText()).delete(); // want path-traversal
            new File(forms.form().bindFromRequest(request).get("name")).delete(); // want path-traversal
            return redirect(request.queryString("to").orElse("/")); // want open-redirect
        }

        private Result file(String name) {
            return ok(new File(name));
        }
    }

    public HttpResponse doLeave(@QueryParameter String to, StaplerResponse2 rsp) throws Exception {
        new File("/a", Stapler.getCurrentRequest2().getOriginalRestOfPath()).delete();
        new File("/a", Stapler.getCurrentRequest2().getRestOfPath()).delete(); // want path-traversal
        new File("/a", Stapler.getCurrentRequest2().getReferer()).delete(); // want path-traversal
        rsp.sendRedirect2(to); // want open-redirect
        return to.isEmpty() ? HttpResponses.text(to) : HttpResponses.html(to); // want xss
    }

    public Object getDynamic(String token, StaplerRequest req, StaplerResponse rsp) {
        return new File(token).delete(); // want path-traversal
    }
}
