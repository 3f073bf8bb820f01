import jakarta.servlet.http.HttpServletRequest;
import jakarta.xml.bind.Unmarshaller;
import javax.xml.parsers.SAXParserFactory;
import javax.xml.transform.Source;
import javax.xml.transform.sax.SAXSource;
import javax.xml.transform.stream.StreamSource;
import org.xml.sax.*;
import org.xml.sax.helpers.XMLReaderFactory;

class Feeds {
  Unmarshaller unmarshaller;

  static XMLReader closed() throws Exception {
    SAXParserFactory f = SAXParserFactory.newInstance();
    f.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
    return f.newSAXParser().getXMLReader();
  }

  static Source open(java.io.Reader text) throws Exception {
    return new SAXSource(XMLReaderFactory.createXMLReader(), new InputSource(text));
  }

  void stream(HttpServletRequest r) throws Exception {
    unmarshaller.unmarshal(new StreamSource(r.getReader()));
  }
  void helper(HttpServletRequest r) throws Exception {
    unmarshaller.unmarshal(open(r.getReader())); // want xxe
  }
  void hardened(HttpServletRequest r) throws Exception {
    Source source = new SAXSource(closed(), new InputSource(r.getReader()));
    unmarshaller.unmarshal(source);
  }
  void setLater(HttpServletRequest r) throws Exception {
    SAXSource source = new SAXSource();
    source.setInputSource(new InputSource(r.getReader()));
    source.setXMLReader(XMLReaderFactory.createXMLReader());
    unmarshaller.unmarshal(source); // want xxe
  }
  void closedLater(HttpServletRequest r) throws Exception {
    SAXSource source = new SAXSource(new InputSource(r.getReader()));
    source.setXMLReader(closed());
    unmarshaller.unmarshal(source);
  }
}
