import static probe.Probe.sink;
import static probe.Probe.source;

import java.util.List;
import lombok.*;
import lombok.experimental.Accessors;
import lombok.experimental.SuperBuilder;
import lombok.extern.slf4j.Slf4j;

@Slf4j
class Generated {
    @Data
    @Accessors(chain = true)
    static class Bean {
        String first, second;
    }

    @Value
    @With
    @Builder(toBuilder = true)
    static class Frozen {
        String first;
        String second;
        @Singular List<String> entries;
    }

    @Getter
    @SuperBuilder
    static class Parent {
        String inherited;
    }

    @Getter
    @SuperBuilder
    static class Child extends Parent {
        String own;
    }

    @RequiredArgsConstructor(staticName = "of")
    static class Required {
        String optional;
        final String fixed = "safe";
        @Getter final String needed;
    }

    void accessors() {
        val bean = new Bean().setFirst(source()).setSecond("safe");
        sink(bean.getFirst()); // want leak
        sink(bean.getSecond());
        sink("" + bean); // want leak
        sink(Required.of(source()).getNeeded()); // want leak
    }

    void builders() {
        Frozen frozen = Frozen.builder().first(source()).second("safe").build();
        sink(frozen.getFirst()); // want leak
        sink(frozen.getSecond());
        sink(frozen.withSecond("other").getFirst()); // want leak
        sink(frozen.withFirst("safe").getFirst());
        sink(frozen.toBuilder().build().getFirst()); // want leak
        sink(Frozen.builder().entry(source()).build().getEntries().get(0)); // want leak
        Child child = Child.builder().inherited(source()).own("safe").build();
        sink(child.getInherited()); // want leak
        sink(child.getOwn());
    }
}
