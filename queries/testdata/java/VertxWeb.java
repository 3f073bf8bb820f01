import io.vertx.ext.web.Router;
import io.vertx.ext.web.client.WebClient;

class Routes {
    void mount(Router router, WebClient client) {
        router.get("/go/:to").handler(context -> {
            context.put("to", context.pathParam("to"));
            context.put("home", "/");
            context.redirect(context.get("to")); // want open-redirect
            context.redirect(context.get("home"));
            client.getAbs(context.queryParams().get("url")); // want ssrf
        });
    }
}
