package shop;

import acme.Bus;
import acme.Scheduler;
import com.google.gson.Gson;
import jakarta.servlet.http.HttpServletRequest;
import java.io.*;
import java.util.concurrent.Callable;

class Jobs {
  static class Stored implements Serializable { String key; }

  static class Sweep extends Stored implements Callable<Boolean> {
    public Boolean call() { return new File(key).delete(); }
  }

  static class Wipe extends Stored implements Runnable {
    public void run() {
      new File(key).delete(); // want path-traversal
    }
  }

  void asObject(Object o) { Bus.publish(o); }

  void asBase(Stored s) { Bus.publish(s); }

  void handle(HttpServletRequest req) {
    Sweep sweep = new Sweep();
    sweep.key = req.getParameter("key");
    asObject(sweep);
    asBase(sweep);
    new Gson().toJsonTree(sweep);
    Wipe wipe = new Wipe();
    wipe.key = req.getParameter("key");
    Scheduler.later(wipe);
  }
}
