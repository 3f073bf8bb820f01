import jakarta.servlet.http.HttpServletRequest;
import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.io.Input;
import com.thoughtworks.xstream.XStream;

class Legacy {
  void xml(HttpServletRequest r) throws Exception {
    new XStream().fromXML(r.getReader()); // want unsafe-deserialization
  }
  void binary(HttpServletRequest r) throws Exception {
    Kryo kryo = new Kryo();
    kryo.readClassAndObject(new Input(r.getInputStream())); // want unsafe-deserialization
  }
  void closed(HttpServletRequest r) throws Exception {
    Kryo kryo = new Kryo();
    kryo.setRegistrationRequired(true);
    kryo.readClassAndObject(new Input(r.getInputStream()));
  }
}
