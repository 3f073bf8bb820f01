import jakarta.servlet.http.*;
import java.io.*;
import java.nio.file.*;
import java.util.*;
import java.util.function.*;
import java.util.regex.*;

class Order {
    static class Box {
        String text;
        Box next;

        void set(String value) { text = value; }
        String get() { return text; }
        Box next() { return next; }
        void link(Box other) { next = other; }
    }

    static String shared;
    static final Runtime SHELL = Runtime.getRuntime();

    void readBeforeWrite(HttpServletRequest request) throws Exception {
        Box box = new Box();
        SHELL.exec(box.text);
        box.text = request.getParameter("q");
        SHELL.exec(box.text); // want command-injection
        box.text = "ls";
        SHELL.exec(box.text);
    }

    void throughAccessors(HttpServletRequest request) throws Exception {
        Box box = new Box();
        SHELL.exec(box.get());
        box.set(request.getParameter("q"));
        SHELL.exec(box.get()); // want command-injection
        box.set("ls");
        SHELL.exec(box.get());
    }

    void overwrittenOnOneBranch(HttpServletRequest request, boolean flag) throws Exception {
        Box box = new Box();
        box.text = request.getParameter("q");
        if (flag) box.text = "ls";
        SHELL.exec(box.text); // want command-injection
    }

    void nested(HttpServletRequest request) throws Exception {
        Box box = new Box();
        box.next = new Box();
        box.next.text = request.getParameter("q");
        SHELL.exec(box.next.text); // want command-injection
        SHELL.exec(box.text);
        box.next.text = "ls";
        SHELL.exec(box.next.text);
    }

    static class Link { Link down; String text, other; }

    static Link above(Link link) {
        Link made = new Link();
        made.down = link;
        return made;
    }

    void deeperThanAnyPath(HttpServletRequest request) throws Exception {
        Link leaf = new Link();
        leaf.text = request.getParameter("q");
        Link top = above(above(above(above(above(above(leaf))))));
        SHELL.exec(top.down.down.down.down.down.down.text); // want command-injection
        SHELL.exec(top.down.down.down.down.down.down.other);
    }

    void aliasesMadeByCalls(HttpServletRequest request) throws Exception {
        Box outer = new Box(), inner = new Box(), other = new Box();
        outer.link(inner);
        other.link(new Box());
        inner.set(request.getParameter("q"));
        SHELL.exec(outer.next().get()); // want command-injection
        SHELL.exec(other.next().get());
        Box second = new Box();
        second.link(new Box());
        second.next().set(request.getParameter("r"));
        SHELL.exec(second.next.text); // want command-injection
    }

    void siblingsAreNotAliases(HttpServletRequest request, boolean flag) throws Exception {
        Box a = new Box(), b = new Box();
        Box either = flag ? a : b;
        a.text = request.getParameter("q");
        SHELL.exec(either.text); // want command-injection
        SHELL.exec(b.text);
    }

    void loops(HttpServletRequest request, int n) throws Exception {
        Box kept = new Box();
        for (int i = 0; i < n; i++) {
            Box fresh = new Box();
            SHELL.exec(fresh.text);
            SHELL.exec(kept.text); // want command-injection
            fresh.text = kept.text = request.getParameter("q");
        }
    }

    void sameObjectTwice(HttpServletRequest request) throws Exception {
        Box box = new Box();
        writeThenRead(box, box, request.getParameter("q"));
    }

    private void writeThenRead(Box a, Box b, String value) throws Exception {
        a.text = value;
        SHELL.exec(b.text); // want command-injection
    }

    void statics(HttpServletRequest request) throws Exception {
        shared = request.getParameter("q");
        shared = "ls";
        SHELL.exec(shared);
    }

    void lists(HttpServletRequest request) throws Exception {
        List<String> list = new ArrayList<>();
        list.add("first");
        list.add(request.getParameter("q"));
        list.add("last");
        list.remove(0);
        SHELL.exec(list.get(0)); // want command-injection
        SHELL.exec(list.get(1));
        for (String each : list) SHELL.exec(each); // want command-injection
    }

    void listsFilledInLoops(HttpServletRequest request, int n) throws Exception {
        List<String> list = new ArrayList<>();
        for (int i = 0; i < n; i++) list.add(request.getParameter("q"));
        list.add("last");
        SHELL.exec(list.get(1)); // want command-injection
    }

    void maps(HttpServletRequest request) throws Exception {
        Map<String, String> map = new HashMap<>();
        map.put("k", request.getParameter("q"));
        map.put("k", "ls");
        SHELL.exec(map.get("k"));
        String[] array = {"ls", request.getParameter("q")};
        SHELL.exec(array[0]);
        SHELL.exec(array[1]); // want command-injection
    }
}
