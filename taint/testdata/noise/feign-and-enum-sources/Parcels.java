package shop;

import java.io.File;
import java.util.List;
import org.springframework.cloud.openfeign.FeignClient;
import org.springframework.stereotype.*;
import org.springframework.web.bind.annotation.*;

class Parcels {
  enum Size {
    SMALL;

    String label = "small";
    String note;
  }

  static class Order { Size size; }

  @FeignClient("depot")
  interface Depot {
    @PostMapping("/drop")
    void drop(String name);
  }

  interface Counter {
    @PostMapping("/take")
    void take(@RequestBody String name);
  }

  @Component
  static class Fallback implements Depot {
    public void drop(String name) { new File(name).delete(); }
  }

  @Service
  static class LocalCounter implements Counter {
    public void take(String name) { new File(name).delete(); }
  }

  @RestController
  static class Served implements Depot {
    public void drop(String name) {
      new File(name).delete(); // want path-traversal
    }

    @PostMapping("/order")
    void order(@RequestBody Order order, @RequestParam List<Size> sizes, String name, String note) {
      new File(order.size.label).delete();
      new File(sizes.get(0).label + order.size).delete();
      new File(Size.valueOf(name).label).delete();
      Size size = order.size;
      size.note = note;
      new File(size.note).delete(); // want path-traversal
    }
  }
}
