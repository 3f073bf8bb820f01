package probe;

import java.lang.reflect.Method;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** Runs the programs, and prints "program sink marked" for each sink that was reached. */
public final class Probe {
    private static final Map<Integer, Boolean> reached = new TreeMap<>();
    private static final Random coin = new Random(1);
    private static volatile boolean flipped;

    public static String source() { return "Marked"; }

    public static String plain() { return "plain"; }

    public static boolean flip() {
        flipped = true;
        return coin.nextBoolean();
    }

    public static synchronized void sink(int id, String value) {
        reached.merge(id, value.toLowerCase(Locale.ROOT).contains("marked"), Boolean::logicalOr);
    }

    public static void main(String[] args) throws Exception {
        StringBuilder out = new StringBuilder();
        for (int program = 0; program < Integer.parseInt(args[0]); program++) {
            Method run = Class.forName("P" + program).getMethod("run");
            reached.clear();
            flipped = false;
            // A second run sees what the first left in static fields.
            for (int i = 0; i < (flipped ? 64 : 2); i++) {
                run.invoke(null);
            }
            for (Map.Entry<Integer, Boolean> sink : reached.entrySet()) {
                out.append(program + " " + sink.getKey() + " " + sink.getValue() + "\n");
            }
        }
        System.out.print(out);
    }
}
