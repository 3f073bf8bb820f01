import java.util.*;
import javax.servlet.http.*;

class Types {
    interface Settings { String shell(); }
    static class Fixed implements Settings { String shell = "sh"; public String shell() { return shell; } }
    static class Form { String name; Settings settings = new Fixed(); }
    static class Entity { String name, tool = "ls"; }
    static class Draft { String name; }
    interface Entities { Entity find(String key); Entity from(Draft draft); }

    static class Event extends EventObject {
        String tool = "ls";
        Event(Object source) { super(source); }
    }

    static class Cache { String entry; }
    static class Tool { String command = "ls"; }

    void whole(HttpServletRequest r, acme.Binder binder) throws Exception {
        Form form = binder.bind(r.getParameter("form"), Form.class);
        Runtime.getRuntime().exec(form.name); // want command-injection
        Runtime.getRuntime().exec(form.settings.shell());
    }

    void lookUp(HttpServletRequest r, Entities entities) throws Exception {
        Runtime.getRuntime().exec(entities.find(r.getParameter("key")).tool);
        Draft draft = new Draft();
        draft.name = r.getParameter("name");
        Entity entity = entities.from(draft);
        Runtime.getRuntime().exec(entity.name); // want command-injection
        Runtime.getRuntime().exec(entity.tool);
    }

    void inherited(HttpServletRequest r) throws Exception {
        Event event = new Event(r.getParameter("source"));
        Runtime.getRuntime().exec((String) event.getSource()); // want command-injection
        Runtime.getRuntime().exec(event.tool);
    }

    void registry(HttpServletRequest r, Map<Class<?>, Object> parts, Class<?> key) throws Exception {
        Cache cache = new Cache();
        cache.entry = r.getParameter("entry");
        parts.put(key, cache);
        Runtime.getRuntime().exec(acme.Json.write((Tool) parts.get(key)));
        Runtime.getRuntime().exec(acme.Json.write((Cache) parts.get(key))); // want command-injection
    }
}
