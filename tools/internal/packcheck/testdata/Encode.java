import java.nio.file.*;
import java.util.*;

/** Prints what each method of Probes makes of each line of "texts", both in hex, or "-" if it refuses. */
public class Encode {
    public static void main(String[] args) throws Exception {
        for (int i = 0; i < Integer.parseInt(args[0]); i++) {
            StringJoiner results = new StringJoiner(",");
            for (String text : Files.readAllLines(Path.of("texts"))) {
                try {
                    Object result = Class.forName("Probes").getMethod("p" + i, String.class).invoke(null, new String(HexFormat.of().parseHex(text), "UTF-8"));
                    results.add(result == null ? "-" : HexFormat.of().formatHex(result.toString().getBytes("UTF-8")));
                } catch (java.lang.reflect.InvocationTargetException e) {
                    results.add("-");
                }
            }
            System.out.println("results " + results);
        }
    }
}
