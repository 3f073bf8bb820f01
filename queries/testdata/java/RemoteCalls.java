import com.netflix.graphql.dgs.*;
import graphql.schema.DataFetcher;
import java.io.File;
import javax.jws.WebMethod;
import javax.jws.WebService;
import org.apache.dubbo.config.annotation.DubboService;
import org.springframework.ai.chat.model.ToolContext;
import org.springframework.ai.tool.annotation.Tool;
import org.springframework.graphql.data.method.annotation.*;
import org.springframework.ws.server.endpoint.annotation.*;

class RemoteCalls {
    static class Order { String name; String getName() { return name; } }

    @SchemaMapping
    void field(Order parent, @Argument Order input) {
        new File(parent.getName()).delete();
        new File(input.getName()).delete(); // want path-traversal
    }

    @DgsQuery
    void query(String name, @InputArgument("other") String other, DgsDataFetchingEnvironment environment) {
        new File(name).delete(); // want path-traversal
        new File(other).delete(); // want path-traversal
    }

    DataFetcher<Boolean> fetcher = environment -> new File(environment.<String>getArgument("name")).delete(); // want path-traversal

    @PayloadRoot(localPart = "order")
    void soap(@RequestPayload Order order) {
        new File(order.getName()).delete(); // want path-traversal
    }

    @Tool(description = "Removes a file")
    void tool(String name, ToolContext context) {
        new File((String) context.getContext().get("home")).delete();
        new File(name).delete(); // want path-traversal
    }

    @WebService
    interface Port { void remove(String name); }

    static class Service implements Port {
        public void remove(String name) {
            new File(name).delete(); // want path-traversal
        }

        @WebMethod(exclude = true)
        public void tidy(String name) {
            new File(name).delete();
        }
    }

    @DubboService
    public static class Exported {
        public Exported(String home) {
            new File(home).delete();
        }

        public void remove(Order order) {
            tidy("/tmp/a");
            new File(order.name).delete(); // want path-traversal
        }

        private void tidy(String name) {
            new File(name).delete();
        }
    }
}
