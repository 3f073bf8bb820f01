import io.grpc.stub.StreamObserver;
import io.vertx.ext.web.Router;
import jakarta.ws.rs.*;
import jakarta.ws.rs.core.*;
import java.net.URI;

class Frameworks {
    interface Api {
        @GET
        void find(@QueryParam("q") String q) throws Exception;
    }

    static class Resource implements Api {
        @HeaderParam("x") String header;

        public void find(String q) throws Exception {
            Runtime.getRuntime().exec(q); // want command-injection
            Runtime.getRuntime().exec(header); // want command-injection
        }

        @POST
        @Produces(MediaType.TEXT_HTML)
        public Response echo(String body, @Context SecurityContext security) throws Exception {
            Runtime.getRuntime().exec(security.getAuthenticationScheme());
            Response.seeOther(URI.create(body)); // want open-redirect
            return Response.ok(body).build(); // want xss
        }

        @POST
        public String plain(String body) {
            return body;
        }
    }

    void vertx(Router router) {
        router.get("/a").handler(context -> {
            String name = context.request().getParam("name");
            context.response().sendFile("static/" + name); // want path-traversal
            context.response().putHeader("content-type", "text/html").end(name); // want xss
        });
    }

    static class Action extends com.opensymphony.xwork2.ActionSupport {
        private String command;

        public void setCommand(String command) {
            this.command = command;
        }

        public String execute() throws Exception {
            Runtime.getRuntime().exec(command); // want command-injection
            return SUCCESS;
        }
    }

    @io.micronaut.http.annotation.Controller("/m")
    static class Micronaut {
        @io.micronaut.http.annotation.Get("/{name}")
        void get(String name) throws Exception {
            Runtime.getRuntime().exec(name); // want command-injection
        }
    }

    static class Service extends acme.GreeterGrpc.GreeterImplBase {
        public void greet(acme.Greeting request, StreamObserver<acme.Reply> reply) throws Exception {
            Runtime.getRuntime().exec(request.getName()); // want command-injection
        }
    }
}
