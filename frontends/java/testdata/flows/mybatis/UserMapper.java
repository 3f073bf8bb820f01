package shop;

import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import org.apache.ibatis.annotations.Param;
import org.apache.ibatis.session.SqlSession;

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

    void byName(HttpServletRequest request, SqlSession session) {
        session.selectList("shop.UserMapper.sorted", request.getParameter("sort")); // want sql-injection
        session.selectList("shop.UserMapper.named", request.getParameter("name"));
    }
}
