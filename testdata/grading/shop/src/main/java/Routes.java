import java.io.*;
import org.apache.shiro.authz.annotation.RequiresPermissions;
import org.springframework.web.bind.annotation.*;

@RestController
class Routes {
    @interface AdminOnly {}

    @GetMapping("/ops/logs")
    void logs(String f) throws Exception { new FileReader(f); } // level administrator

    @GetMapping("/ops/status")
    void status(String f) throws Exception { new FileReader(f); } // level kept

    @PostMapping("/feeds/{id}")
    void save(String f) throws Exception { new FileReader(f); } // level administrator

    @RequestMapping("/feeds/any")
    void any(String f) throws Exception { new FileReader(f); } // level kept

    @GetMapping("/staff/notes")
    void notes(String f) throws Exception { new FileReader(f); } // level kept

    @GetMapping("/office/desk")
    void desk(String f) throws Exception { Class.forName(f); } // level administrator

    @GetMapping("/office/door")
    void door(String f) throws Exception { Class.forName(f); } // level kept

    @AdminOnly @GetMapping("/own")
    void own(String f) throws Exception { new FileReader(f); } // level administrator

    @RequiresPermissions("system:config:edit") @GetMapping("/system")
    void system(String f) throws Exception { new FileReader(f); } // level administrator

    @RequiresPermissions("shop:order:edit") @GetMapping("/order")
    void order(String f) throws Exception { new FileReader(f); } // level kept
}
