import java.io.*;
import java.util.*;
import java.util.regex.Pattern;
import javax.servlet.http.*;

class Helpers {
    static final Map<String, String> ENTRIES = new HashMap<>();

    static void skin(String name, HttpServletResponse out) throws IOException { out.getWriter().print(name); } // level own-request
    static void grep(String regex) { Pattern.compile(regex).matcher("a").find(); } // level intended
    static void search(String text) { Pattern.compile(text).matcher("a").find(); } // level kept
    static void word(String regex) { Pattern.compile(regex).matcher("a").find(); } // level kept
    static void home() throws IOException { new FileReader(ENTRIES.get("home")); } // level guesses
    static void entry(String key) throws IOException { new FileReader(ENTRIES.get(key)); } // level kept
}
