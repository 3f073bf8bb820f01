import java.io.*;

public class Library {
    public InputStream open(File file) throws IOException {
        return new FileInputStream(file);
    }

    public InputStream open(File folder, String name) throws IOException {
        return new FileInputStream(new File(folder, name)); // want path-traversal
    }

    public void list(File folder) throws IOException {
        Runtime.getRuntime().exec("ls " + folder); // want command-injection
    }

    public static class Job {
        File input;
        String name;
    }

    public void run(Job job) throws IOException {
        new FileInputStream(job.input);
        new FileInputStream(job.name); // want path-traversal
    }

    public static class Engine {
        String home = "/srv";

        public static Engine getInstance() { return new Engine(); }
    }

    public void start(Engine engine) throws IOException {
        new FileInputStream(engine.home);
    }

    InputStream internal(String name) throws IOException {
        return new FileInputStream(name);
    }
}
