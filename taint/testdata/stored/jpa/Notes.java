import jakarta.persistence.*;
import java.io.File;
import java.util.List;
import org.springframework.data.domain.*;
import org.springframework.data.jpa.repository.*;
import org.springframework.data.jpa.repository.Query;
import org.springframework.data.repository.query.Param;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.*;

@RestController
class Notes {
    @Entity
    @lombok.Data
    static class Note {
        String title, folder, icon, theme, font, ownerId, checked;
        @Transient String draft;
    }

    @Entity
    static class Tag { String title; }

    interface Repository extends JpaRepository<Note, Long> {
        List<Note> findByFolder(String folder);

        @Modifying
        @Query("update Note n set n.font = :font where n.folder = :folder")
        void restyle(@Param("font") String font, @Param("folder") String folder);
    }

    Repository notes;
    EntityManager manager;

    @PostMapping("/a")
    void add(String text) {
        Note n = new Note();
        n.setTitle(text);
        n.setDraft(text);
        n.setOwnerId(text);
        n.setChecked(text.replaceAll("[^a-z]", ""));
        n.setFolder("/notes");
        manager.persist(n);
        notes.restyle(text, text);
    }

    @PostMapping("/b")
    @Transactional
    void change(long id, String text) {
        notes.findById(id).orElseThrow().setIcon(text);
    }

    @PostMapping("/c")
    void preview(long id, String text) {
        notes.findById(id).orElseThrow().setTheme(text);
    }

    void tidy() {
        Note n = notes.findById(1L).get();
        new File(n.getTitle()).delete(); // want path-traversal
        new File(n.getIcon()).delete(); // want path-traversal
        new File(n.getFont()).delete(); // want path-traversal
        new File(n.getFolder() + n.getTheme() + n.getDraft() + n.getOwnerId() + n.getChecked()).delete();
        new File(manager.find(Tag.class, 1L).title).delete();
        notes.findByFolder("/").forEach(each -> new File(each.getTitle()).delete()); // want path-traversal
        for (Note each : notes.findAll(PageRequest.of(0, 9)).getContent()) {
            new File(each.getFolder()).delete();
            new File(each.getTitle()).delete(); // want path-traversal
        }
        new File(manager.createQuery("from Note", Note.class).getSingleResult().getTitle()).delete(); // want path-traversal
        new File(((Note) manager.createQuery("from Note").getSingleResult()).getTitle()).delete(); // want path-traversal
    }
}
