import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Joiner;
import com.google.common.collect.*;
import java.io.*;
import java.sql.Statement;
import javax.servlet.http.HttpServletRequest;
import org.apache.commons.io.*;
import org.apache.commons.lang3.StringUtils;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;

class Libraries {
    static class Bean {
        String text;
    }

    Statement db;

    void data(HttpServletRequest r) throws Exception {
        String s = r.getParameter("s");
        db.execute(new ObjectMapper().readValue(s, Bean.class).text); // want sql-injection
        db.execute(new ObjectMapper().readTree(s).get("a").asText()); // want sql-injection
        Bean bean = new Bean();
        bean.text = s;
        db.execute(new com.google.gson.Gson().toJson(bean)); // want sql-injection
        db.execute(IOUtils.toString(r.getReader())); // want sql-injection
        db.execute(Joiner.on(",").join(Lists.newArrayList("a", s))); // want sql-injection
        db.execute(ImmutableMap.of("a", s, "b", "c").get("b"));
        db.execute(ImmutableList.<String>builder().add(s).build().get(0)); // want sql-injection
        if (StringUtils.isNumeric(s)) db.execute(s);
        FileUtils.readFileToString(new File(s)); // want path-traversal
        FileUtils.readFileToString(new File(FilenameUtils.getName(s)));
        new Yaml().load(s); // want unsafe-deserialization
        new Yaml(new SafeConstructor()).load(s);
        new com.thoughtworks.xstream.XStream().fromXML(s); // want unsafe-deserialization
    }

    void stores(HttpServletRequest r, org.jooq.DSLContext jooq, org.jdbi.v3.core.Jdbi jdbi) {
        String s = r.getParameter("s");
        jooq.fetch("select " + s); // want sql-injection
        jooq.select().from("a").where("b = " + s); // want sql-injection
        jooq.fetch("select ?", s);
        jdbi.useHandle(h -> h.createQuery("select " + s)); // want sql-injection
        org.bson.Document.parse("{a: '" + s + "'}"); // want nosql-injection
        new org.bson.Document("a", s);
        new org.bson.Document("$where", s); // want nosql-injection
    }

    void engines(HttpServletRequest r, org.thymeleaf.TemplateEngine thymeleaf) throws Exception {
        String s = r.getParameter("s");
        new org.apache.http.client.methods.HttpGet(s); // want ssrf
        new okhttp3.Request.Builder().url(s); // want ssrf
        ognl.Ognl.getValue(s, null); // want expression-injection
        org.mvel2.MVEL.eval(s); // want expression-injection
        new groovy.lang.GroovyShell().evaluate(s); // want code-injection
        new freemarker.template.Template("t", new StringReader(s), null); // want template-injection
        org.apache.velocity.app.Velocity.evaluate(null, new StringWriter(), "t", s); // want template-injection
        thymeleaf.process(s, null); // want template-injection
        org.slf4j.LoggerFactory.getLogger("a").info("got {}", s); // want log-injection
    }
}
