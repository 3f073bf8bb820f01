package packcheck

import (
	"slices"
	"strings"
)

// The files that these name are not well-formed, so a parser that opens one says so.
func xmlInputs(root string) inputs {
	return inputs{
		"harmless":   root,
		"general":    `<!DOCTYPE a [<!ENTITY e SYSTEM "DIR/entity.xml">]>` + strings.Replace(root, "></", ">&e;</", 1),
		"parameter":  `<!DOCTYPE a [<!ENTITY % e SYSTEM "DIR/entity.dtd"> %e;]>` + root,
		"blind":      `<!DOCTYPE a SYSTEM "DIR/entity.dtd">` + root,
		"entity.xml": "<OPENED></other>",
		"entity.dtd": "<!ELEMENT OPENED nonsense>",
	}
}

const (
	xmlImports = `javax.xml.XMLConstants javax.xml.parsers.* javax.xml.stream.* javax.xml.transform.* javax.xml.transform.dom.*
		javax.xml.transform.sax.* javax.xml.transform.stax.* javax.xml.transform.stream.* javax.xml.validation.* javax.xml.xpath.*
		org.xml.sax.* org.xml.sax.helpers.*`
	xmlMembers = `
		static final String DOCTYPE = "http://apache.org/xml/features/disallow-doctype-decl";
		static final String GENERAL = "http://xml.org/sax/features/external-general-entities";
		static final String PARAMETER = "http://xml.org/sax/features/external-parameter-entities";
		static final String DTD = "http://apache.org/xml/features/nonvalidating/load-external-dtd";
		static final String SCHEMA = "<schema xmlns='http://www.w3.org/2001/XMLSchema'><element name='a'/></schema>";
		static InputSource nothing(String id, String address) { return new InputSource(new StringReader("")); }
		static InputSource onlyOurs(String id, String address) { return address.endsWith("ours.dtd") ? nothing(id, address) : null; }
		static class Empty extends DefaultHandler { public InputSource resolveEntity(String id, String address) { return nothing(id, address); } }
		static class Silent extends DefaultHandler { public void warning(SAXParseException e) {} }
`
	plainReader = `XMLReader x = SAXParserFactory.newInstance().newSAXParser().getXMLReader(); SET `
	saxSource   = `new SAXSource(x, new InputSource(Runner.open()))`
	toNowhere   = `, new StreamResult(new StringWriter()));`
)

var (
	features = []string{
		`x.setFeature(DOCTYPE, true);`,
		`x.setFeature(DOCTYPE, false);`,
		`x.setFeature(DOCTYPE, true); x.setFeature(DOCTYPE, false);`,
		`if (Runner.never()) x.setFeature(DOCTYPE, true);`,
		`if (Runner.never()) x.setFeature(DOCTYPE, true); else x.setFeature(DOCTYPE, true);`,
		`try { x.setFeature(DOCTYPE, true); } catch (RuntimeException e) { System.err.println(e); } x.setFeature(GENERAL, false);`,
		`x.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);`,
		`x.setFeature("http://javax.xml.XMLConstants/feature/secure-processing", true);`,
		`x.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, false);`,
		`x.setFeature(GENERAL, false);`,
		`x.setFeature(PARAMETER, false);`,
		`x.setFeature(DTD, false);`,
		`x.setFeature(GENERAL, false); x.setFeature(PARAMETER, false);`,
		`x.setFeature(GENERAL, false); x.setFeature(DTD, false);`,
		`x.setFeature(PARAMETER, false); x.setFeature(DTD, false);`,
		`x.setFeature(GENERAL, false); x.setFeature(PARAMETER, false); x.setFeature(DTD, false);`,
		`for (String name : new String[] {GENERAL, PARAMETER, DTD}) x.setFeature(name, false);`,
		`for (String name : List.of(GENERAL, DTD)) x.setFeature(name, false);`,
	}
	resolvers = []string{
		`x.setEntityResolver((id, address) -> new InputSource(new StringReader("")));`,
		`x.setEntityResolver((id, address) -> { throw new SAXException("no"); });`,
		`x.setEntityResolver((id, address) -> null);`,
		`x.setEntityResolver(Probes::nothing);`,
		`x.setEntityResolver(Probes::onlyOurs);`,
		`x.setEntityResolver(new EntityResolver() { public InputSource resolveEntity(String id, String address) { return null; } });`,
		`x.setEntityResolver(new Empty());`,
		`x.setEntityResolver(new Silent());`,
		`x.setEntityResolver(new DefaultHandler());`,
		`x.setEntityResolver(null);`,
	}
	secureProcessing = features[6:9]
	readerSettings   = slices.Concat(features, resolvers, access("setProperty"))
	staxSettings     = append(access("setProperty"),
		`x.setProperty(XMLInputFactory.SUPPORT_DTD, false);`,
		`x.setProperty("javax.xml.stream.supportDTD", Boolean.FALSE);`,
		`x.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);`,
		`x.setProperty(XMLInputFactory.IS_REPLACING_ENTITY_REFERENCES, false);`,
		`x.setProperty(XMLInputFactory.IS_VALIDATING, false);`,
		`x.setXMLResolver((id, address, base, space) -> new ByteArrayInputStream(new byte[0]));`,
		`x.setXMLResolver((id, address, base, space) -> null);`,
	)
)

func access(setter string) (settings []string) {
	for _, args := range []string{
		`XMLConstants.ACCESS_EXTERNAL_DTD, ""`, `"http://javax.xml.XMLConstants/property/accessExternalDTD", ""`,
		`XMLConstants.ACCESS_EXTERNAL_DTD, "file"`, `XMLConstants.ACCESS_EXTERNAL_SCHEMA, ""`,
	} {
		settings = append(settings, "x."+setter+"("+args+");")
	}
	return settings
}

func xmlSuite(name string, releases, settings []string, uses ...string) suite {
	s := suite{
		name: name, rule: "xxe", releases: releases, imports: xmlImports, members: xmlMembers,
		uses: uses, settings: settings, inputs: xmlInputs("<a></a>"),
	}
	if releases == nil {
		s.releases = []string{""}
	}
	if name == "SchemaFactory" {
		s.inputs = xmlInputs(`<schema xmlns="http://www.w3.org/2001/XMLSchema"><annotation><appinfo></appinfo></annotation></schema>`)
	}
	return s
}

func jaxbSuite(space, release string) suite {
	const call = `.xml.bind.JAXBContext.newInstance(Runner.Plain.class).createUnmarshaller().unmarshal(`
	return xmlSuite("JAXB", []string{release}, readerSettings,
		space+call+`new StreamSource(Runner.open()), Runner.Plain.class);`,
		space+call+`new SAXSource(new InputSource(Runner.open())), Runner.Plain.class);`,
		plainReader+space+call+saxSource+`, Runner.Plain.class);`,
	)
}

var xmlSuites = []suite{
	xmlSuite("DocumentBuilderFactory", nil,
		slices.Concat(features, access("setAttribute"), []string{
			`x.setExpandEntityReferences(false);`, `x.setXIncludeAware(false);`, `x.setValidating(false);`, `x.setAttribute(DOCTYPE, true);`,
		}),
		`DocumentBuilderFactory x = DocumentBuilderFactory.newInstance(); SET x.newDocumentBuilder().parse(Runner.open());`,
		`DocumentBuilderFactory x = DocumentBuilderFactory.newInstance(); DocumentBuilder b = x.newDocumentBuilder(); SET b.parse(Runner.open());`),
	xmlSuite("DocumentBuilder", nil, resolvers,
		`DocumentBuilder x = DocumentBuilderFactory.newInstance().newDocumentBuilder(); SET x.parse(Runner.open());`),
	xmlSuite("SAXParserFactory", nil, features,
		`SAXParserFactory x = SAXParserFactory.newInstance(); SET x.newSAXParser().parse(Runner.open(), new DefaultHandler());`,
		`SAXParserFactory x = SAXParserFactory.newInstance(); SET x.newSAXParser().getXMLReader().parse(new InputSource(Runner.open()));`,
		`SAXParserFactory x = SAXParserFactory.newInstance(); SAXParser p = x.newSAXParser(); SET p.parse(Runner.open(), new DefaultHandler());`),
	xmlSuite("SAXParser", nil, access("setProperty"),
		`SAXParser x = SAXParserFactory.newInstance().newSAXParser(); SET x.parse(Runner.open(), new Silent());`,
		`SAXParserFactory.newInstance().newSAXParser().parse(Runner.open(), new Empty());`),
	xmlSuite("XMLReader", nil, readerSettings,
		plainReader+`x.parse(new InputSource(Runner.open()));`,
		`XMLReader x = XMLReaderFactory.createXMLReader(); SET x.parse(new InputSource(Runner.open()));`,
		`SAXParser p = SAXParserFactory.newInstance().newSAXParser(); XMLReader x = p.getXMLReader(); SET p.parse(Runner.open(), new DefaultHandler());`),
	xmlSuite("XMLInputFactory", nil, staxSettings,
		`XMLInputFactory x = XMLInputFactory.newFactory(); SET XMLStreamReader r = x.createXMLStreamReader(Runner.open()); while (r.hasNext()) r.next();`,
		`XMLInputFactory x = XMLInputFactory.newFactory(); SET XMLEventReader r = x.createXMLEventReader(Runner.open(), "UTF-8"); while (r.hasNext()) r.nextEvent();`,
		`XMLInputFactory x = XMLInputFactory.newFactory(); SET XMLStreamReader r = x.createXMLStreamReader("id", Runner.open()); while (r.hasNext()) r.next();`),
	xmlSuite("TransformerFactory", nil,
		slices.Concat(secureProcessing, access("setAttribute"), []string{`x.setURIResolver((address, base) -> new DOMSource());`}),
		`TransformerFactory x = TransformerFactory.newInstance(); SET x.newTransformer().transform(new StreamSource(Runner.open())`+toNowhere,
		`TransformerFactory x = TransformerFactory.newInstance(); SET x.newTransformer().transform(new SAXSource(new InputSource(Runner.open()))`+toNowhere,
		`TransformerFactory x = TransformerFactory.newInstance(); SET x.newTransformer().transform(new SAXSource(XMLReaderFactory.createXMLReader(), new InputSource(Runner.open()))`+toNowhere,
		`TransformerFactory x = TransformerFactory.newInstance(); Transformer t = x.newTransformer(); SET t.transform(new StreamSource(Runner.open())`+toNowhere),
	xmlSuite("SAXSource", nil, readerSettings,
		plainReader+`TransformerFactory.newInstance().newTransformer().transform(`+saxSource+toNowhere,
		plainReader+`SAXSource s = new SAXSource(new InputSource(Runner.open())); s.setXMLReader(x); TransformerFactory.newInstance().newTransformer().transform(s`+toNowhere,
		`XMLReader x = XMLReaderFactory.createXMLReader(); SET SchemaFactory.newDefaultInstance().newSchema(new StreamSource(new StringReader(SCHEMA))).newValidator().validate(`+saxSource+`);`),
	xmlSuite("SchemaFactory", nil, slices.Concat(features, access("setProperty")),
		`SchemaFactory x = SchemaFactory.newDefaultInstance(); SET x.newSchema(new StreamSource(Runner.open()));`),
	xmlSuite("Validator", nil, slices.Concat(features, access("setProperty")),
		`SchemaFactory x = SchemaFactory.newDefaultInstance(); SET x.newSchema(new StreamSource(new StringReader(SCHEMA))).newValidator().validate(new StreamSource(Runner.open()));`,
		`Validator x = SchemaFactory.newDefaultInstance().newSchema(new StreamSource(new StringReader(SCHEMA))).newValidator(); SET x.validate(new StreamSource(Runner.open()));`),
	xmlSuite("XPath", nil, secureProcessing,
		`XPathFactory x = XPathFactory.newInstance(); SET x.newXPath().evaluate("/a", new InputSource(Runner.open()));`,
		`XPathFactory x = XPathFactory.newInstance(); SET x.newXPath().evaluateExpression("/a", new InputSource(Runner.open()));`,
		`XPathFactory x = XPathFactory.newInstance(); SET x.newXPath().compile("/a").evaluate(new InputSource(Runner.open()));`),
	xmlSuite("dom4j", []string{"dom4j:dom4j:1.6.1", "org.dom4j:dom4j:2.0.2", "org.dom4j:dom4j:2.0.3", "org.dom4j:dom4j:2.1.0", "org.dom4j:dom4j:2.1.1", "org.dom4j:dom4j:2.2.0"}, readerSettings,
		`org.dom4j.io.SAXReader x = new org.dom4j.io.SAXReader(); SET x.read(Runner.open());`,
		plainReader+`new org.dom4j.io.SAXReader(x).read(Runner.open());`,
		`org.dom4j.DocumentHelper.parseText(Runner.text());`),
	xmlSuite("dom4j default", []string{"org.dom4j:dom4j:2.0.3", "org.dom4j:dom4j:2.1.4"}, nil,
		`org.dom4j.io.SAXReader.createDefault().read(Runner.open());`,
		`org.dom4j.DocumentHelper.parseText(Runner.text());`),
	xmlSuite("JDOM", []string{"org.jdom:jdom2:2.0.6", "org.jdom:jdom2:2.0.6.1"},
		append(slices.Clip(readerSettings), `x.setExpandEntities(false);`, `x.setExpandEntities(false); x.setFeature(PARAMETER, false); x.setFeature(DTD, false);`),
		`org.jdom2.input.SAXBuilder x = new org.jdom2.input.SAXBuilder(); SET x.build(Runner.open());`),
	xmlSuite("Digester", []string{"org.apache.commons:commons-digester3:3.2 commons-logging:commons-logging:1.2 commons-beanutils:commons-beanutils:1.9.4"}, readerSettings,
		`org.apache.commons.digester3.Digester x = new org.apache.commons.digester3.Digester(); SET x.parse(Runner.open());`),
	jaxbSuite("javax", `org.glassfish.jaxb:jaxb-runtime:2.3.1 javax.xml.bind:jaxb-api:2.3.1 com.sun.istack:istack-commons-runtime:3.0.7
		javax.activation:javax.activation-api:1.2.0`),
	jaxbSuite("jakarta", `org.glassfish.jaxb:jaxb-runtime:4.0.5 org.glassfish.jaxb:jaxb-core:4.0.5 jakarta.xml.bind:jakarta.xml.bind-api:4.0.2
		com.sun.istack:istack-commons-runtime:4.1.2 jakarta.activation:jakarta.activation-api:2.1.3`),
}
