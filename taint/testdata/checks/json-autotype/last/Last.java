import jakarta.servlet.http.HttpServletRequest;
import com.alibaba.fastjson.*;
import com.alibaba.fastjson.parser.Feature;

class Last {
  void read(HttpServletRequest r) throws Exception {
    String text = r.getParameter("q");
    JSON.parse(text);
    JSON.parseObject(text, Object.class);
    JSON.parse(text, Feature.SupportAutoType, Feature.OrderedField); // want unsafe-deserialization
  }
}
