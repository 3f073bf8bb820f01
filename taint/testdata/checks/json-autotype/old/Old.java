import jakarta.servlet.http.HttpServletRequest;
import com.alibaba.fastjson.*;
import com.alibaba.fastjson.parser.Feature;

class Old {
  void read(HttpServletRequest r) throws Exception {
    String text = r.getParameter("q");
    JSON.parseArray(text); // want unsafe-deserialization
    JSONObject.parseObject(text); // want unsafe-deserialization
  }
}
