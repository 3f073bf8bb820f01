import java.io.StringReader;
import javax.servlet.http.HttpServletRequest;
import javax.xml.XMLConstants;
import javax.xml.parsers.*;
import javax.xml.stream.XMLInputFactory;
import javax.xml.xpath.XPathFactory;
import org.xml.sax.InputSource;

class Xml {
    void soft(HttpServletRequest r) throws Exception {
        DocumentBuilderFactory factory = DocumentBuilderFactory.newInstance();
        factory.setNamespaceAware(true);
        factory.newDocumentBuilder().parse(new InputSource(new StringReader(r.getParameter("x")))); // want xxe
        XMLInputFactory.newInstance().createXMLStreamReader(r.getReader()); // want xxe
        new org.dom4j.io.SAXReader().read(r.getReader()); // want xxe
        XPathFactory.newInstance().newXPath().compile("/a[@b='" + r.getParameter("x") + "']"); // want xpath-injection
    }

    void hard(HttpServletRequest r) throws Exception {
        DocumentBuilderFactory factory = DocumentBuilderFactory.newInstance();
        factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
        factory.newDocumentBuilder().parse(r.getInputStream());
        XMLInputFactory input = XMLInputFactory.newInstance();
        input.setProperty(XMLInputFactory.SUPPORT_DTD, Boolean.FALSE);
        input.createXMLStreamReader(r.getReader());
        builder().parse(r.getInputStream());
    }

    void tooLate(HttpServletRequest r) throws Exception {
        DocumentBuilderFactory factory = DocumentBuilderFactory.newInstance();
        factory.newDocumentBuilder().parse(r.getInputStream()); // want xxe
        factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
    }

    void turnedOff(HttpServletRequest r) throws Exception {
        DocumentBuilderFactory factory = DocumentBuilderFactory.newInstance();
        factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", false);
        factory.newDocumentBuilder().parse(r.getInputStream()); // want xxe
    }

    void byHelper(HttpServletRequest r) throws Exception {
        DocumentBuilderFactory factory = DocumentBuilderFactory.newInstance();
        harden(factory);
        factory.newDocumentBuilder().parse(r.getInputStream());
    }

    static DocumentBuilder builder() throws Exception {
        DocumentBuilderFactory factory = DocumentBuilderFactory.newInstance();
        harden(factory);
        return factory.newDocumentBuilder();
    }

    static void harden(DocumentBuilderFactory factory) {
        factory.setAttribute(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    }
}
