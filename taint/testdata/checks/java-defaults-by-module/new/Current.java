import jakarta.servlet.http.HttpServletRequest;
import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.io.Input;
import com.thoughtworks.xstream.XStream;

class Current {
  void xml(HttpServletRequest r) throws Exception {
    new XStream().fromXML(r.getReader());
  }
  void binary(HttpServletRequest r) throws Exception {
    Kryo kryo = new Kryo();
    kryo.readClassAndObject(new Input(r.getInputStream()));
  }
  void opened(HttpServletRequest r) throws Exception {
    Kryo kryo = new Kryo();
    kryo.setRegistrationRequired(false);
    kryo.readClassAndObject(new Input(r.getInputStream())); // want unsafe-deserialization
  }
}
