import jakarta.servlet.http.HttpServletRequest;
import org.yaml.snakeyaml.*;
import org.yaml.snakeyaml.constructor.*;
import org.yaml.snakeyaml.inspector.TagInspector;
import org.yaml.snakeyaml.nodes.Tag;

class Api {
  private final Yaml open = new Yaml(new Constructor(options(new Everything())));
  private final Yaml narrow;

  Api() {
    LoaderOptions ours = new LoaderOptions();
    ours.setTagInspector(tag -> tag.getClassName().startsWith("shop."));
    narrow = new Yaml(ours);
  }

  static class Everything implements TagInspector {
    public boolean isGlobalTagAllowed(Tag tag) { return true; }
  }

  static LoaderOptions options(TagInspector inspector) {
    LoaderOptions options = new LoaderOptions();
    options.setTagInspector(inspector);
    return options;
  }

  void read(HttpServletRequest r) throws Exception {
    new Yaml().loadAll(r.getReader());
    narrow.load(r.getReader());
    open.load(r.getReader()); // want unsafe-deserialization
  }
}
