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

    InputStream internal(String name) throws IOException {
        return new FileInputStream(name);
    }
}
