import com.fasterxml.jackson.annotation.JsonIgnore;
import java.io.File;
import org.springframework.core.MethodParameter;
import org.springframework.web.bind.annotation.*;
import org.springframework.web.context.request.NativeWebRequest;

@RestController
class Bound {
    @lombok.Data static class Upload { String name, title; @JsonIgnore String folder; }
    static class Shop { String code; }
    static class Range { String from; }
    @jakarta.persistence.Entity static class Member { String home; }
    interface Shops { Shop findByCode(String code); }

    static class ShopResolver {
        Shops shops;
        boolean supportsParameter(MethodParameter p) { return p.getParameterType() == Shop.class; }
        Object resolveArgument(NativeWebRequest in) { return shops.findByCode(in.getParameter("shop")); }
    }

    static class RangeResolver {
        boolean supportsParameter(MethodParameter p) { return p.getParameterType() == Range.class; }
        Object resolveArgument(NativeWebRequest in) { Range r = new Range(); r.from = in.getParameter("from"); return r; }
    }

    @GetMapping("/u1/{member}") void resolved(Shop shop, Range range, @PathVariable Member member) {
        new File(shop.code).delete(); // level unbound
        new File(range.from).delete(); // level kept
        new File(member.home).delete(); // level unbound
    }

    @PostMapping("/u2") void upload(@RequestBody Upload u, boolean own) {
        new File(u.getFolder()).delete(); // level unbound
        new File(u.getName()).delete(); // level kept
        u.setName(java.util.UUID.randomUUID().toString());
        if (own) u.setTitle("a");
        store(u);
    }

    void store(Upload u) {
        new File(u.getName()).delete(); // level unbound
        new File(u.getTitle()).delete(); // level kept
    }

    @PostMapping("/u3") void rename(Upload u) {
        new File(u.getFolder()).delete(); // level kept
        u.setName(u.getName().trim());
        new File(u.getName()).delete(); // level kept
    }
}
