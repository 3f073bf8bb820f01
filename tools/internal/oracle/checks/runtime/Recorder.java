import java.io.BufferedWriter;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;

interface Handler {
    void doGet(HttpServletRequest request, HttpServletResponse response) throws Exception;
}

final class HttpServletRequest {
    String value, other;
    boolean otherWasRead;

    String getParameter(String name) {
        otherWasRead |= name.equals("other");
        return name.equals("value") ? value : name.equals("other") ? other : null;
    }
}

final class HttpServletResponse {
    void setStatus(int status) {}
}

/** Tries each program on its strings. run.go describes the input and the output. */
public final class Recorder {
    private static final HexFormat HEX = HexFormat.of();
    private static final PrintWriter out = new PrintWriter(new BufferedWriter(new OutputStreamWriter(System.out), 1 << 16));
    private static final Set<String> seen = new HashSet<>();
    private static int program, input, passing;

    static void record(Object received) {
        String text = received.toString();
        if (passing < 0) passing = input;
        if (seen.add(text)) out.print(program + " " + input + " " + HEX.formatHex(text.getBytes(StandardCharsets.UTF_8)) + "\n");
    }

    private static void tryAll(Handler handler, HttpServletRequest request, List<String> pool, String value) {
        for (input = 0; input < pool.size(); input++) {
            request.other = pool.get(input);
            request.value = value == null ? request.other : value;
            try {
                handler.doGet(request, new HttpServletResponse());
            } catch (Exception refused) {
                // A program may refuse a string by throwing.
            }
        }
    }

    public static void main(String[] args) throws Exception {
        for (String line : Files.readAllLines(Path.of("pools"))) {
            String[] parts = line.split(" ");
            List<String> pool = Arrays.stream(parts[1].split(",")).map(s -> new String(HEX.parseHex(s), StandardCharsets.UTF_8)).toList();
            for (String number : parts[0].split(",")) {
                program = Integer.parseInt(number);
                passing = -1;
                seen.clear();
                Handler handler = (Handler) Class.forName("P" + program).getDeclaredConstructor().newInstance();
                HttpServletRequest request = new HttpServletRequest();
                tryAll(handler, request, pool, null);
                if (request.otherWasRead && passing >= 0) tryAll(handler, request, pool, pool.get(passing));
            }
        }
        out.flush();
    }
}
