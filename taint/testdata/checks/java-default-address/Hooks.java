import org.springframework.beans.factory.annotation.*;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.*;
import org.springframework.web.client.RestTemplate;

@RestController
class Hooks {
  @Component static class Settings {
    private String chat = "https://chat.example/send?key=";
    private String host = "https://chat.example";
    public String getChat() { return chat; }
    public void setChat(String chat) { this.chat = chat; }
    public String getHost() { return host; }
    public void setHost(String host) { this.host = host; }
  }

  @Autowired Settings settings;
  @Value("${mail.api:https://mail.example/v1/}") String mail;
  RestTemplate http;

  @GetMapping void send(@RequestParam String key) {
    http.getForObject(settings.getChat() + key, Void.class);
    http.getForObject(new StringBuilder().append(settings.getChat()).append(key).toString(), Void.class);
    http.getForObject(mail + key, Void.class);
    http.getForObject(settings.getHost() + key, Void.class); // want ssrf
  }
}
