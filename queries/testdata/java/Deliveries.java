import com.google.common.eventbus.EventBus;
import com.google.common.eventbus.Subscribe;
import java.io.File;
import javax.servlet.*;
import javax.servlet.http.HttpServletRequest;
import org.springframework.context.*;
import org.springframework.context.event.EventListener;
import org.springframework.web.bind.annotation.*;

@RestController
class Deliveries {
    static class Change { String name; Change(String name) { this.name = name; } }
    static class Removal extends Change { Removal(String name) { super(name); } }
    static class Sweep extends Change { Sweep(String name) { super(name); } }
    static class Upload extends ApplicationEvent { Upload(String name) { super(name); } }
    record Export(String file, String folder) {}

    ApplicationContext context;
    EventBus bus;

    @PostMapping void publish(@RequestParam String name) {
        context.publishEvent(new Removal(name));
        context.publishEvent(new Sweep("old"));
        context.publishEvent(new Upload(name));
        bus.post(new Export(name, "/srv"));
    }

    @EventListener void removed(Removal e) { new File(e.name).delete(); } // want path-traversal
    @EventListener void changed(Change e) { new File(e.name).delete(); } // want path-traversal
    @EventListener void swept(Sweep e) { new File(e.name).delete(); }

    @Subscribe void exported(Export e) {
        new File(e.file()).delete(); // want path-traversal
        new File(e.folder()).delete();
    }

    static class Uploads implements ApplicationListener<Upload> {
        public void onApplicationEvent(Upload e) { new File((String) e.getSource()).delete(); } // want path-traversal
    }

    static class Tenants implements Filter {
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain) {
            request.setAttribute("tenant", request.getParameter("tenant"));
            request.setAttribute("mode", "plain");
        }
    }

    @GetMapping void attributes(@RequestAttribute("tenant") String folder, @RequestAttribute String mode, HttpServletRequest request) {
        new File(folder).delete(); // want path-traversal
        new File(mode).delete();
        new File((String) request.getAttribute("tenant")).delete(); // want path-traversal
        new File((String) request.getAttribute("mode")).delete();
    }
}
