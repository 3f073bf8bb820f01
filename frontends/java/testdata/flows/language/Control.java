import static probe.Probe.sink;
import static probe.Probe.source;

import java.util.Iterator;
import java.util.List;

class Control {
    static final int MODE = 1 << 1;
    static final String FAST = "fa" + "st";

    enum Level { LOW, HIGH }

    enum Shape {
        ROUND {
            String describe(String s) { return s; }
        },
        FLAT;

        String describe(String s) { return "flat"; }
    }

    void constants() {
        String s = source();
        if (MODE == 3) sink(s);
        if (MODE == 2) sink(s); // want leak
        switch (FAST) {
            case "slow": sink(s); break;
            case "fast": s = s.trim();
            default: sink(s); // want leak
        }
        switch ("ABC".charAt(1)) {
            case 'A', 'C' -> sink(s);
            case 'B' -> sink(s); // want leak
        }
        double half = 1;
        if (half / 2 > 0) sink(s); // want leak
    }

    void enums() {
        Level level = Level.LOW;
        sink(switch (level) { case LOW -> "safe"; case HIGH -> source(); });
        Shape shape = Shape.ROUND;
        if (shape == Shape.FLAT) sink(source());
        sink(shape.describe(source())); // want leak
        sink(Shape.FLAT.describe(source()));
        sink(Level.valueOf(source()));
    }

    void identity() {
        String a = "a";
        a += "b";
        if (a != "ab") sink(source()); // want leak
    }

    void labels(int n) {
        String s = "safe";
        outer:
        for (int i = 0; i < n; i++) {
            sink(s); // want leak
            for (;;) {
                s = source();
                if (n > 2) continue outer;
                s = "safe";
                break outer;
            }
        }
        String t = source();
        block: {
            t = "safe";
            if (n > 0) break block;
            t = "also safe";
        }
        sink(t);
    }

    String overridden() {
        try {
            return source();
        } finally {
            return "safe";
        }
    }

    String kept() {
        String s = source();
        try {
            return s;
        } finally {
            s = "safe";
        }
    }

    void cleanups(int n) {
        sink(overridden());
        sink(kept()); // want leak
        String s = source();
        try {
            kept();
            s = "safe";
        } finally {
            sink(s); // want leak
        }
        sink(s);
        String t = "safe";
        while (n > 0) {
            try {
                break;
            } finally {
                t = source();
            }
        }
        sink(t); // want leak
    }

    static class Failure extends Exception {
        final String detail;

        Failure(String detail) { this.detail = detail; }
    }

    void fail(String s) throws Failure { throw new Failure(s); }

    void exceptions() {
        try {
            try {
                fail(source());
            } catch (IllegalStateException | ArithmeticException e) {
                return;
            }
        } catch (Failure e) {
            sink(e.detail); // want leak
        }
    }

    static class Resource implements AutoCloseable {
        String held;

        public void close() { sink(held); } // want leak
    }

    int resources() {
        try (var r = new Resource()) {
            r.held = source();
            return 1;
        }
    }

    static class Bag implements Iterable<String> {
        final String item;

        Bag(String item) { this.item = item; }

        public Iterator<String> iterator() {
            return new Iterator<>() {
                public boolean hasNext() { return Math.random() < 0.5; }

                public String next() { return item; }
            };
        }
    }

    void loops() {
        for (String s : new Bag(source())) sink(s); // want leak
        for (String s : new Bag("safe")) sink(s);
        for (var s : List.of(source())) sink(s); // want leak
        Iterable<String> any = new Bag(source());
        for (String s : any) sink(s); // want leak
        String[] pair = {"safe", source()};
        sink(pair[0]);
        sink(pair.clone()[1]); // want leak
        String[][] grid = new String[2][2];
        grid[1][0] = source();
        sink(grid[1][0]); // want leak
    }

    enum Holder {
        ONE;

        String value;
    }

    void state() {
        Holder.ONE.value = source();
        sink(Holder.ONE.value); // want leak
    }

    void characters() throws java.io.IOException {
        var in = new java.io.ByteArrayInputStream(source().toString().getBytes());
        StringBuilder copy = new StringBuilder();
        for (int c; (c = in.read()) != -1; ) copy.append((char) c);
        sink(copy.toString()); // want leak
    }

    void numbers() {
        String s = source();
        sink("n" + s.length());
        StringBuilder copy = new StringBuilder();
        for (char c : s.toCharArray()) copy.append(c);
        sink(copy.toString()); // want leak
    }
}
