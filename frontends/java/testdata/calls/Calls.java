package app;

import static java.lang.String.valueOf;
import static java.util.stream.Collectors.*;

import java.io.*;
import java.nio.file.Path;
import java.util.*;
import java.util.concurrent.*;
import java.util.function.Function;

// Each "is" comment gives the last call on its line: owner, selector and result.
class Calls<N extends Number & Comparable<N>> extends ArrayList<File> {
    record User(String name, int age) {}

    void f(long x) {}

    void f(Integer x) {}

    void f(Object... x) {}

    void f(CharSequence x) {}

    void overloads(short small, Integer boxed, StringBuilder text, char[] letters) {
        f(small); // is app.Calls f(long) void
        f(boxed); // is app.Calls f(java.lang.Integer) void
        f(text); // is app.Calls f(java.lang.CharSequence) void
        f(1.5); // is app.Calls f(java.lang.Object[]) void
        text.append('a' + 1); // is java.lang.StringBuilder append(int) java.lang.StringBuilder
        text.append(small > 0 ? 'a' : 0); // is java.lang.StringBuilder append(char) java.lang.StringBuilder
        valueOf(letters); // is java.lang.String valueOf(char[]) java.lang.String
        remove(boxed); // is app.Calls remove(java.lang.Object) boolean
        remove(small); // is app.Calls remove(int) java.io.File
    }

    void generics(N number, Map<String, ? extends List<Path>> paths, List raw) {
        get(0).getName(); // is java.io.File getName() java.lang.String
        number.compareTo(number); // is java.lang.Comparable compareTo(java.lang.Object) int
        paths.get("").iterator().next(); // is java.util.Iterator next() java.nio.file.Path
        for (var entry : paths.entrySet()) entry.getKey(); // is java.util.Map.Entry getKey() java.lang.String
        paths.get("").reversed().getFirst(); // is java.util.List getFirst() java.nio.file.Path
        raw.get(0); // is java.util.List get(int) java.lang.Object
        new ArrayList<>(paths.keySet()).get(0); // is java.util.ArrayList get(int) java.lang.String
        Collections.<Path>emptyList().get(0); // is java.util.List get(int) java.nio.file.Path
        Arrays.asList(1, 2).get(0); // is java.util.List get(int) java.lang.Integer
        Path.class.cast(raw); // is java.lang.Class cast(java.lang.Object) java.nio.file.Path
    }

    void functions(List<User> users, ExecutorService pool) throws Exception {
        users.stream().map(User::name).map(File::new).findFirst().get(); // is java.util.Optional get() java.io.File
        var byAge = users.stream().collect(groupingBy(u -> u.age()));
        byAge.get(1).get(0); // is java.util.List get(int) app.Calls.User
        byAge.keySet().iterator().next(); // is java.util.Iterator next() java.lang.Integer
        users.sort(Comparator.comparing(
            u -> u.name() // is app.Calls.User name() java.lang.String
        ));
        Comparator.comparing(User::name).thenComparing(User::age); // is java.util.Comparator thenComparing(java.util.function.Function) java.util.Comparator
        pool.submit(() -> "done").get(); // is java.util.concurrent.Future get() java.lang.String
        pool.submit(() -> { users.size(); }); // is java.util.concurrent.ExecutorService submit(java.lang.Runnable) java.util.concurrent.Future
        Function<String, Function<File, Object>> curried = a ->
            b -> b.toPath(); // is java.io.File toPath() java.nio.file.Path
    }

    void scopes() {
        try {
            new FileReader("").close();
        } catch (FileNotFoundException | EOFException e) {
            e.getMessage(); // is java.io.IOException getMessage() java.lang.String
        } catch (IOException e) {
            java.util.Objects.requireNonNull(e); // is java.util.Objects requireNonNull(java.lang.Object) java.io.IOException
        }
        class File {
            int size() { return Calls.super.size(); } // is java.util.ArrayList size() int
        }
        new File().size(); // is app.Calls.1File size() int
        new Thread() {
            public void run() {
                getName(); // is app.Calls.2 getName() java.lang.String
                isEmpty(); // is app.Calls isEmpty() boolean
            }
        };
    }
}
