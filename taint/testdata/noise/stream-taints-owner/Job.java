package shop;

import jakarta.servlet.http.HttpServletRequest;
import java.io.*;

class Job {
  String folder = System.getProperty("jobs");

  class Log extends Writer {
    public void write(char[] text, int from, int count) {}

    public void flush() { new File(folder).mkdirs(); }

    public void close() {}
  }

  static class Tap extends OutputStream {
    final Job job;

    Tap(Job job) { this.job = job; }

    public void write(int b) {}
  }

  void inner(HttpServletRequest req) throws IOException {
    Writer log = new Log();
    new PrintWriter(log).append(req.getParameter("note"));
    log.flush();
    new File(folder).delete();
  }

  static void named(HttpServletRequest req) throws IOException {
    Job job = new Job();
    req.getInputStream().transferTo(new BufferedOutputStream(new Tap(job)));
    new File(job.folder).delete();
  }

  static void kept(HttpServletRequest req) {
    ByteArrayOutputStream kept = new ByteArrayOutputStream();
    new PrintStream(kept).print(req.getParameter("note"));
    new File(kept.toString()).delete(); // want path-traversal
  }
}
