package app;

import com.baomidou.mybatisplus.annotation.TableName;
import com.baomidou.mybatisplus.core.mapper.BaseMapper;
import java.io.File;
import java.util.List;
import org.apache.ibatis.annotations.*;
import org.springframework.web.bind.annotation.*;

@RestController
class People {
    @TableName("t_person")
    static class Person { String nickName, photo, home, motto; }

    static class Card { String label, home; }

    interface Rows extends BaseMapper<Person> {
        void add(Person person);

        @Update("update t_person set photo = #{file} where home = #{home}")
        void setPhoto(@Param("file") String file, @Param("home") String home);

        @Select("select p.nick_name as label, p.home from t_person p")
        List<Card> cards();

        @Select("select motto from t_person where id = #{id}")
        String motto(long id);
    }

    Rows rows;

    @PostMapping("/a")
    void add(@RequestBody Person person, String text) {
        rows.add(person);
        rows.setPhoto(text, text);
        Person other = new Person();
        other.motto = text;
        rows.updateById(other);
    }

    void tidy() {
        for (Card card : rows.cards()) {
            new File(card.home).delete();
            new File(card.label).delete(); // want path-traversal
        }
        new File(rows.selectById(1).home).delete();
        new File(rows.selectById(1).photo).delete(); // want path-traversal
        new File(rows.motto(1)).delete(); // want path-traversal
    }
}
