package bookshop;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.springframework.stereotype.Service;

@Service
class Covers {
    private static final Path FOLDER = Path.of("/srv/covers");

    byte[] read(String name) throws IOException {
        Path file = FOLDER.resolve(name);
        return Files.readAllBytes(file); // want path-traversal
    }

    // Safe: a number cannot leave the folder.
    byte[] read(long number) throws IOException {
        return Files.readAllBytes(FOLDER.resolve(number + ".png"));
    }
}
