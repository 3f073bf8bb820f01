import static probe.Probe.sink;
import static probe.Probe.source;

import java.lang.invoke.*;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

public class Functions {
    public String held;

    public static class Box {
        public String value;

        public Box() {}

        Box(String value) { this.value = value; }

        String value() { return value; }

        public String echo(String s) { return s; }

        public String drop(String s) { return "safe"; }
    }

    static String same(String s) { return s; }

    void lambdas() {
        held = source();
        Supplier<Supplier<String>> nested = () -> () -> held;
        sink(nested.get().get()); // want leak
        Function<String, String> constant = s -> "safe";
        sink(constant.apply(source()));
        List.of(source()).stream().map(Box::new).map(Box::value).forEach(s -> sink(s)); // want leak
    }

    void references() {
        Function<String, String> byClass = Functions::same;
        sink(byClass.apply(source())); // want leak
        Box box = new Box(source());
        Supplier<String> bound = box::value;
        box = new Box("safe");
        sink(bound.get()); // want leak
        Function<Box, String> unbound = Box::value;
        sink(unbound.apply(box));
    }

    void reflection() throws Exception {
        Class<?> type = Class.forName("Functions$Box");
        Object box = type.getConstructor().newInstance();
        Method echo = type.getMethod("echo", String.class);
        sink(echo.invoke(box, source())); // want leak
        sink(echo.invoke(box, new Object[] {source()})); // want leak
        String name = "value";
        Field field = Box.class.getField(name);
        field.set(box, source());
        sink(((Box) box).value); // want leak
    }

    void byNameAlone() throws Exception {
        Object box = new Box(source());
        sink(box.getClass().getDeclaredMethod("value").invoke(box)); // want leak
        sink(box.getClass().getField("value").get(box)); // want leak
    }

    void handles() throws Throwable {
        var handle = MethodHandles.lookup().findVirtual(Box.class, "value", MethodType.methodType(String.class));
        sink(handle.invoke(new Box(source()))); // want leak
    }
}
