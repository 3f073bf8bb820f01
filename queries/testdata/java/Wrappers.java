import com.baomidou.mybatisplus.core.conditions.query.QueryWrapper;
import com.baomidou.mybatisplus.core.conditions.update.UpdateWrapper;
import com.baomidou.mybatisplus.core.metadata.OrderItem;
import com.baomidou.mybatisplus.core.toolkit.Wrappers;
import com.baomidou.mybatisplus.extension.plugins.pagination.Page;
import com.baomidou.mybatisplus.extension.service.IService;
import com.github.pagehelper.PageHelper;
import java.util.List;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.*;
import org.springframework.web.servlet.ModelAndView;

@Controller
class Searches {
    static class Item { String getName() { return ""; } }

    IService<Item> items;

    @GetMapping("/a")
    void search(String text, boolean on) {
        QueryWrapper<Item> q = new QueryWrapper<Item>().eq(on, "name", text).like("name", text).between("a", text, text).in("a", text, text);
        q.apply(on, "name = {0}", text).having("sum(a) > {0}", text);
        q.apply(on, "name = " + text); // want sql-injection
        q.eq(text, 1); // want sql-injection
        q.eq(on, text, 1); // want sql-injection
        q.and(inner -> inner.exists(text)); // want sql-injection
        q.orderBy(true, on, text); // want sql-injection
        q.groupBy(List.of(text)); // want sql-injection
        q.select("id", text); // want sql-injection
        new QueryWrapper<Item>().checkSqlInjection().orderByAsc(text);
        Wrappers.<Item>lambdaQuery().eq(Item::getName, text);
        items.lambdaQuery().eq(Item::getName, text).last(text); // want sql-injection
        new UpdateWrapper<Item>().set("name", text);
        new UpdateWrapper<Item>().setSql("name = " + text); // want sql-injection
        OrderItem.asc(text);
        new Page<Item>().addOrder(OrderItem.desc(text)); // want sql-injection
        PageHelper.startPage(1, 10).setOrderBy(text); // want sql-injection
    }

    @GetMapping("/b")
    ModelAndView fragment(String part) {
        return new ModelAndView("list :: " + part); // want template-injection
    }

    @GetMapping("/c")
    String back(String id) {
        return "redirect:/items/" + id;
    }
}
