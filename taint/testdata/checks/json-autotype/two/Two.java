import jakarta.servlet.http.HttpServletRequest;
import com.alibaba.fastjson2.*;

class Two {
  void read(HttpServletRequest r) throws Exception {
    String text = r.getParameter("q");
    JSON.parseObject(text);
    JSON.parseObject(text, Object.class, JSONReader.Feature.SupportAutoType); // want unsafe-deserialization
  }
}
