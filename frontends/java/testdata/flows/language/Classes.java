import static probe.Probe.sink;
import static probe.Probe.source;

class Classes {
    interface Handler<T> {
        void handle(T value);

        default void twice(T value) { handle(value); }
    }

    static class Base {
        public void handle(String value) { sink(value); } // want leak
    }

    static class Adapter extends Base implements Handler<String> {}

    void bridges() {
        Handler<String> handler = new Adapter();
        handler.twice(source());
    }

    String pick(Object o) { return "safe"; }

    String pick(String s) { return s; }

    String pick(int first, String... rest) { return rest[1]; }

    void overloads() {
        sink(pick(source())); // want leak
        sink(pick((Object) source()));
        sink(pick(0, source(), "safe"));
        sink(pick(0, "safe", source())); // want leak
        sink(pick(elsewhere.Library.identity(source()))); // want leak
    }

    static String early = source();
    String late;

    { late = early; }

    class Inner {
        String read() { return name; }

        class Deeper {
            String read() { return Classes.this.name; }
        }
    }

    String name;

    void inner() {
        sink(new Classes().late); // want leak
        Classes dirty = new Classes(), clean = new Classes();
        dirty.name = source();
        clean.name = "safe";
        sink(dirty.new Inner().read()); // want leak
        sink(dirty.new Inner().new Deeper().read()); // want leak
        sink(clean.new Inner().read());
    }

    void local() {
        String secret = source(), plain = "safe";
        class Local {
            String first() { return secret; }

            String second() { return plain; }

            Local again() { return new Local(); }
        }
        class Sub extends Local {}
        sink(new Sub().again().first()); // want leak
        sink(new Local().second());
        sink(new Cell(secret) { // want leak
            String get() { return super.get() + plain; }
        }.get().trim());
        new Thread(new Runnable() {
            public void run() { sink(secret); } // want leak
        }).start();
    }

    static class Cell {
        private final String value;

        Cell() { this("safe"); }

        Cell(String value) { this.value = value; }

        String get() { return value; }

        public String toString() { return value; }
    }

    static class Hiding extends Cell {
        private String value = "safe";

        Hiding(String hidden) { super(hidden); }
    }

    void hiddenFields() {
        Hiding both = new Hiding(source());
        sink(both.get()); // want leak
        sink(both.value);
    }

    void text() {
        sink("<" + new Cell(source()) + ">"); // want leak
        sink("<" + new Cell() + ">");
        sink(String.valueOf(new Cell(source()))); // want leak
        String block = """
            a \
            b""" + source();
        \u0073ink(block); // want leak
    }

    sealed interface Node permits Leaf, Pair {}

    record Leaf(String text) implements Node {
        Leaf { text = text.trim(); }
    }

    record Pair(Node left, Node right) implements Node {}

    void patterns() {
        Node tree = new Pair(new Leaf("safe"), new Leaf(source()));
        if (tree instanceof Pair(Leaf(var left), Classes.Leaf(String right))) {
            sink(left);
            sink(right); // want leak
        }
        switch (tree) {
            case Pair p when p.right() instanceof Leaf leaf -> sink(leaf.text()); // want leak
            default -> {}
        }
        Object o = source();
        if (!(o instanceof String s)) return;
        sink(s); // want leak
    }

    final String label = "safe";

    void shadowing(boolean flag) {
        if (flag && (Object) source() instanceof String label) sink(label); // want leak
        sink(label);
    }
}
