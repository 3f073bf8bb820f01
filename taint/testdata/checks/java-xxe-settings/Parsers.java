import jakarta.servlet.http.HttpServletRequest;
import java.io.*;
import javax.xml.XMLConstants;
import javax.xml.parsers.*;
import javax.xml.transform.*;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.*;
import org.xml.sax.*;

class Parsers {
  static final String DOCTYPE = "http://apache.org/xml/features/disallow-doctype-decl";
  static final String[] EXTERNAL = {
    "http://xml.org/sax/features/external-general-entities",
    "http://xml.org/sax/features/external-parameter-entities",
    "http://apache.org/xml/features/nonvalidating/load-external-dtd",
  };
  static final DocumentBuilderFactory SHARED = DocumentBuilderFactory.newInstance();

  static {
    try {
      SHARED.setFeature(DOCTYPE, true);
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException(e);
    }
  }

  static XMLReader reader() throws Exception {
    XMLReader reader = SAXParserFactory.newInstance().newSAXParser().getXMLReader();
    reader.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
    return reader;
  }

  static DocumentBuilder builder() throws Exception {
    DocumentBuilderFactory f = DocumentBuilderFactory.newInstance();
    for (int i = 0; i < EXTERNAL.length; i++) f.setFeature(EXTERNAL[i], false);
    return f.newDocumentBuilder();
  }

  void shared(HttpServletRequest r) throws Exception {
    SHARED.newDocumentBuilder().parse(r.getInputStream());
  }
  void wrongFeature(HttpServletRequest r) throws Exception {
    reader().parse(new InputSource(r.getReader())); // want xxe
  }
  void listed(HttpServletRequest r) throws Exception {
    builder().parse(r.getInputStream());
  }
  void eachTried(HttpServletRequest r) throws Exception {
    DocumentBuilderFactory f = DocumentBuilderFactory.newInstance();
    for (String name : EXTERNAL) {
      try { f.setFeature(name, false); } catch (ParserConfigurationException e) { e.printStackTrace(); }
    }
    f.newDocumentBuilder().parse(r.getInputStream());
  }
  void late(HttpServletRequest r) throws Exception {
    DocumentBuilderFactory f = DocumentBuilderFactory.newInstance();
    DocumentBuilder b = f.newDocumentBuilder();
    f.setFeature(DOCTYPE, true);
    b.parse(r.getInputStream()); // want xxe
  }
  void optional(HttpServletRequest r) throws Exception {
    DocumentBuilderFactory f = DocumentBuilderFactory.newInstance();
    if (r.isSecure()) f.setFeature(DOCTYPE, true);
    f.newDocumentBuilder().parse(r.getInputStream()); // want xxe
  }
  void passesOn(HttpServletRequest r) throws Exception {
    DocumentBuilder b = DocumentBuilderFactory.newInstance().newDocumentBuilder();
    b.setEntityResolver((id, address) -> address.endsWith(".dtd") ? new InputSource(new StringReader("")) : null);
    b.parse(r.getInputStream()); // want xxe
  }
  void parsed(HttpServletRequest r) throws Exception {
    Source source = new DOMSource(builder().parse(r.getInputStream()));
    TransformerFactory.newInstance().newTransformer().transform(source, new StreamResult(new StringWriter()));
  }
}
