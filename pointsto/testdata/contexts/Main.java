import java.util.*;
import java.util.function.Supplier;

interface Task { void run(); }
class Red implements Task { public void run() {} }
class Blue implements Task { public void run() {} }

class Holder<T> {
  private T value;
  Holder(T value) { this.value = value; }
  static <T> Holder<T> of(T value) { return new Holder<>(value); }
  T get() { return value; }
}

class Queue {
  private final List<Task> tasks = new ArrayList<>();
  void add(Task task) { tasks.add(task); }
  Task next() { return tasks.get(0); }
}

class Main {
  static Supplier<Task> later(Task task) { return () -> task; }
  static <T> List<T> list() { return new ArrayList<>(); }
  static <T> void append(List<T> to, T item) { to.add(item); }

  public static void main(String[] args) {
    Task heldRed = Holder.<Task>of(new Red()).get(), heldBlue = Holder.<Task>of(new Blue()).get();
    heldRed.run(); // calls Red.run
    heldBlue.run(); // calls Blue.run

    Queue reds = new Queue(), blues = new Queue();
    reds.add(new Red());
    blues.add(new Blue());
    Task nextRed = reds.next(), nextBlue = blues.next();
    nextRed.run(); // calls Red.run
    nextBlue.run(); // calls Blue.run

    Task laterRed = later(new Red()).get(), laterBlue = later(new Blue()).get();
    laterRed.run(); // calls Red.run
    laterBlue.run(); // calls Blue.run

    List<Task> redList = list(), blueList = list();
    append(redList, new Red());
    append(blueList, new Blue());
    Task listedRed = redList.get(0), listedBlue = blueList.get(0);
    listedRed.run(); // calls Red.run
    listedBlue.run(); // calls Blue.run
  }
}
