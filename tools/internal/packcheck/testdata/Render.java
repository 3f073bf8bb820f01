import freemarker.template.Configuration;
import freemarker.template.utility.StringUtil;
import java.io.File;
import java.io.StringWriter;
import java.nio.file.Files;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import org.thymeleaf.TemplateEngine;
import org.thymeleaf.context.Context;

/** Renders each template of the current folder with its argument as v, and prints the pages by name as JSON. */
public class Render {
  public static void main(String[] args) throws Exception {
    Map<String, Object> model = Map.of("v", args[0]);
    Configuration freeMarker = new Configuration(Configuration.VERSION_2_3_33);
    freeMarker.setDirectoryForTemplateLoading(new File("."));
    TemplateEngine thymeleaf = new TemplateEngine();
    StringJoiner pages = new StringJoiner(",", "{", "}");
    for (File file : new File(".").listFiles()) {
      StringWriter page = new StringWriter();
      if (file.getName().endsWith(".html")) {
        thymeleaf.process(Files.readString(file.toPath()), new Context(Locale.ROOT, model), page);
      } else {
        freeMarker.getTemplate(file.getName()).process(model, page);
      }
      pages.add('"' + file.getName() + "\":\"" + StringUtil.jsonStringEnc(page.toString()) + '"');
    }
    System.out.println(pages);
  }
}
