import java.util.*;
import java.util.function.Function;
import org.springframework.beans.factory.annotation.Autowired;

interface Store { void save(); }
class Disk implements Store { public void save() {} }
class Cloud implements Store { public void save() {} }
abstract class Base { void run() { step(); } abstract void step(); } // calls First.step Second.step
class First extends Base { void step() {} }
class Second extends Base { void step() {} }
interface Rule { void check(); default void twice() { check(); } } // calls lambda
class Loud { public String toString() { return "!"; } }
class Broken extends Exception { void explain() {} }
class Worse extends Broken { void explain() {} }

public class Shop {
    static Store shared = new Cloud();
    @Autowired Store injected;
    private final Store own = new Disk();

    public void fields() {
        shared.save(); // calls Cloud.save
        own.save(); // calls Disk.save
        injected.save(); // calls Cloud.save Disk.save
    }

    public void uncalled(Store given, Object any, Function<String, String> f) {
        given.save(); // calls Cloud.save Disk.save
        any.toString(); // calls open
        f.apply("a"); // calls open
    }

    public void containers(Map<String, Store> outside) {
        List<Store> disks = new ArrayList<>();
        List<Store> clouds = new ArrayList<>();
        disks.add(new Disk());
        clouds.add(new Cloud());
        Store first = disks.get(0);
        first.save(); // calls Disk.save
        clouds.forEach(s ->
            s.save()); // calls Cloud.save
        Store[] array = {new Disk(), new Cloud()};
        array[1].save(); // calls Cloud.save
        Store found = outside.get("a");
        found.save(); // calls Cloud.save Disk.save
    }

    public void narrowing(boolean b) {
        Object either = b ? new Disk() : new Cloud();
        Store disk = (Disk) either;
        disk.save(); // calls Disk.save
        Store mixed = b ? new Disk() : (Store) System.getProperties().get("store");
        mixed.save(); // calls Cloud.save Disk.save
    }

    public void lambdas() {
        Rule rule = () -> {};
        rule.twice(); // calls Rule.twice
        Function<String, String> same = s -> s;
        same.apply("a"); // calls lambda
    }

    private void fail() throws Broken { throw new Worse(); }

    public void exceptions() {
        try {
            fail();
        } catch (Broken e) {
            e.explain(); // calls Broken.explain Worse.explain; whole Worse.explain
        }
    }
}
