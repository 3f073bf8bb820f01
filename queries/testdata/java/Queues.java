import com.amazonaws.services.lambda.runtime.*;
import com.amazonaws.services.lambda.runtime.events.*;
import com.rabbitmq.client.Channel;
import java.io.File;
import java.util.Map;
import org.apache.camel.builder.RouteBuilder;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.rocketmq.client.consumer.DefaultMQPushConsumer;
import org.apache.rocketmq.client.consumer.listener.MessageListenerConcurrently;
import org.apache.rocketmq.spring.core.RocketMQListener;
import software.amazon.awssdk.services.sqs.SqsClient;
import software.amazon.awssdk.services.sqs.model.ReceiveMessageRequest;

class Queues {
    static class Plain implements RequestHandler<Map<String, String>, Boolean> {
        public Boolean handleRequest(Map<String, String> input, Context context) {
            new File(context.getFunctionName()).delete();
            return new File(input.get("name")).delete(); // want path-traversal
        }
    }

    public APIGatewayProxyResponseEvent page(APIGatewayProxyRequestEvent event) {
        String name = event.getQueryStringParameters().get("name");
        if (name.isEmpty()) return new APIGatewayProxyResponseEvent().withBody(name);
        return new APIGatewayProxyResponseEvent().withHeaders(Map.of("Content-Type", "text/html")).withBody("<p>" + name); // want xss
    }

    void batch(SQSEvent event) {
        event.getRecords().forEach(m -> new File(m.getBody()).delete()); // want path-traversal
    }

    void sqs(SqsClient client, ReceiveMessageRequest request) {
        for (var m : client.receiveMessage(request).messages()) {
            new File(m.messageId()).delete();
            new File(m.body()).delete(); // want path-traversal
        }
    }

    void kafka(Consumer<String, String> consumer) {
        consumer.poll(java.time.Duration.ZERO).forEach(r -> {
            new File(r.topic()).delete();
            new File(r.key()).delete(); // want path-traversal
        });
    }

    void rocket(DefaultMQPushConsumer consumer) {
        consumer.registerMessageListener((MessageListenerConcurrently) (messages, context) -> {
            new File(new String(messages.get(0).getBody())).delete(); // want path-traversal
            return null;
        });
    }

    static class Listener implements RocketMQListener<String> {
        public void onMessage(String name) {
            new File(name).delete(); // want path-traversal
        }
    }

    void rabbit(Channel channel) throws Exception {
        channel.basicConsume("q", true, (tag, delivery) -> new File(new String(delivery.getBody())).delete(), tag -> {}); // want path-traversal
    }

    static class Routes extends RouteBuilder {
        public void configure() {
            from("jms:files").process(exchange -> {
                new File(exchange.getExchangeId()).delete();
                new File(exchange.getIn().getHeader("name", String.class)).delete(); // want path-traversal
            });
        }
    }
}
