import jakarta.servlet.http.HttpServletRequest;
import org.yaml.snakeyaml.*;
import org.yaml.snakeyaml.constructor.*;

class Tools {
  void unknown(HttpServletRequest r) throws Exception {
    new Yaml().load(r.getReader()); // want unsafe-deserialization
  }
}
