package shop;

import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import org.apache.ibatis.annotations.Param;

interface UserMapper {
    List<String> sorted(@Param("column") String column);

    List<String> named(@Param("name") String name);
}

class Users {
    UserMapper mapper;

    void list(HttpServletRequest request) {
        mapper.sorted(request.getParameter("sort")); // want sql-injection
        mapper.named(request.getParameter("name"));
    }
}
