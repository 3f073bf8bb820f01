import jakarta.servlet.http.HttpServletRequest;
import com.thoughtworks.xstream.XStream;
import com.thoughtworks.xstream.security.*;

class Imports {
  static final String[] EVERYTHING = {"shop.**", "**"};

  static void open(XStream x) { x.addPermission(AnyTypePermission.ANY); }

  void byHelper(HttpServletRequest r) throws Exception {
    XStream x = new XStream();
    open(x);
    x.fromXML(r.getReader()); // want unsafe-deserialization
  }
  void byConstant(HttpServletRequest r) throws Exception {
    XStream x = new XStream();
    x.addPermission(NoTypePermission.NONE);
    x.allowTypesByWildcard(EVERYTHING);
    x.fromXML(r.getReader()); // want unsafe-deserialization
  }
  void byPattern(HttpServletRequest r) throws Exception {
    XStream x = new XStream();
    x.allowTypesByRegExp(new String[] {".*"});
    x.fromXML(r.getReader()); // want unsafe-deserialization
  }
  void byRoot(HttpServletRequest r) throws Exception {
    XStream x = new XStream();
    x.allowTypeHierarchy(Object.class);
    x.fromXML(r.getReader()); // want unsafe-deserialization
  }
  void ours(HttpServletRequest r) throws Exception {
    XStream x = new XStream();
    x.allowTypesByWildcard(new String[] {"shop.model.**"});
    x.fromXML(r.getReader());
  }
}
