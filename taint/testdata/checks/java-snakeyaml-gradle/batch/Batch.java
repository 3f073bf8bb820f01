import jakarta.servlet.http.HttpServletRequest;
import org.yaml.snakeyaml.*;
import org.yaml.snakeyaml.constructor.*;

class Batch {
  static class Dates extends SafeConstructor {}
  static class Strict extends Dates {}
  static class Beans extends CustomClassLoaderConstructor { Beans() { super(Batch.class.getClassLoader()); } }
  static final Yaml SHARED = new Yaml(new Strict());

  static BaseConstructor beans() { return new Beans(); }

  void read(HttpServletRequest r) throws Exception {
    new Yaml().load(r.getReader()); // want unsafe-deserialization
    SHARED.load(r.getReader());
    new Yaml(new SafeConstructor() {}).load(r.getReader());
    new Yaml(beans()).load(r.getReader()); // want unsafe-deserialization
    SafeConstructor named = new Constructor();
    new Yaml(named).load(r.getReader()); // want unsafe-deserialization
  }
}
