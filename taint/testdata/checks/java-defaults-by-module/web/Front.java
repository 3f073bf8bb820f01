import jakarta.servlet.http.HttpServletRequest;
import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.io.Input;
import com.thoughtworks.xstream.XStream;

class Front {
  void binary(HttpServletRequest r) throws Exception {
    Kryo kryo = new Kryo();
    kryo.readClassAndObject(new Input(r.getInputStream()));
  }
}
