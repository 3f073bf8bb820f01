package packcheck

// Each hostile input names a class of the runner's that does nothing but note that it was made.
var yamlInputs = inputs{"harmless": "a: 1", "tag": "!!probe.Runner$Marker {}"}

const (
	yamlImports = "org.yaml.snakeyaml.* org.yaml.snakeyaml.constructor.*"
	yamlMembers = `
		static class Narrow extends SafeConstructor { Narrow(LoaderOptions x) { super(x); } }
		static class Wide extends Constructor { Wide(LoaderOptions x) { super(x); } }
`
	xstreamNeeds = " io.github.x-stream:mxparser:1.2.2 xmlpull:xmlpull:1.1.3.1"
	kryoNeeds    = " com.esotericsoftware:minlog:1.3.1 com.esotericsoftware:reflectasm:1.11.9 org.objenesis:objenesis:3.4"
	fastjson2    = "com.alibaba.fastjson2:fastjson2:2.0.58"
)

var yamlUses = []string{
	`new Yaml().load(Runner.text());`,
	`LoaderOptions x = new LoaderOptions(); SET new Yaml(x).load(Runner.text());`,
	`LoaderOptions x = new LoaderOptions(); SET new Yaml(new Constructor(x)).loadAs(Runner.text(), Object.class);`,
	`LoaderOptions x = new LoaderOptions(); SET new Yaml(new SafeConstructor(x)).load(Runner.text());`,
	`LoaderOptions x = new LoaderOptions(); SET new Yaml(new SafeConstructor(x) {}).load(Runner.text());`,
	`LoaderOptions x = new LoaderOptions(); SET BaseConstructor c = new Narrow(x); new Yaml(c).load(Runner.text());`,
	`LoaderOptions x = new LoaderOptions(); SET SafeConstructor c = new Wide(x); new Yaml(c).load(Runner.text());`,
	`LoaderOptions x = new LoaderOptions(); SET new Yaml(Runner.never() ? new Narrow(x) : new Wide(x)).load(Runner.text());`,
}

var fastjsonInputs = inputs{
	"harmless": `{"a":1}`,
	"type":     `{"@type":"probe.Runner$Marker"}`,
	"expected": `{"@type":"java.lang.Exception","@type":"probe.Runner$Failure"}`,
}

var objectSuites = []suite{
	{
		name: "SnakeYAML", rule: "unsafe-deserialization", releases: []string{"org.yaml:snakeyaml:1.33"},
		imports: yamlImports, members: yamlMembers, uses: yamlUses, inputs: yamlInputs,
		settings: []string{`x.setAllowRecursiveKeys(false);`},
	},
	{
		name: "SnakeYAML", rule: "unsafe-deserialization", releases: []string{"org.yaml:snakeyaml:2.0", "org.yaml:snakeyaml:2.2"},
		imports: yamlImports + " org.yaml.snakeyaml.inspector.* org.yaml.snakeyaml.nodes.Tag", uses: yamlUses, inputs: yamlInputs,
		members: yamlMembers + `static class Any implements TagInspector { public boolean isGlobalTagAllowed(Tag tag) { return true; } }`,
		settings: []string{
			`x.setTagInspector(tag -> true);`,
			`x.setTagInspector(new Any());`,
			`x.setTagInspector(tag -> false);`,
			`x.setTagInspector(new UnTrustedTagInspector());`,
			`x.setTagInspector(tag -> tag.getClassName().startsWith("shop."));`,
			`x.setTagInspector(tag -> { if (tag.getClassName().equals("shop.Order")) return true; return false; });`,
		},
	},
	{
		name: "XStream", rule: "unsafe-deserialization",
		releases: []string{
			"com.thoughtworks.xstream:xstream:1.4.17" + xstreamNeeds, "com.thoughtworks.xstream:xstream:1.4.18" + xstreamNeeds,
			"com.thoughtworks.xstream:xstream:1.4.21" + xstreamNeeds,
		},
		imports: "com.thoughtworks.xstream.* com.thoughtworks.xstream.security.*",
		uses:    []string{`XStream x = new XStream(); SET x.fromXML(Runner.open());`},
		inputs:  inputs{"harmless": "<null/>", "class": "<probe.Runner_-Marker/>"},
		settings: []string{
			`XStream.setupDefaultSecurity(x);`,
			`x.allowTypes(new Class[] {Runner.Plain.class});`,
			`x.allowTypesByWildcard(new String[] {"shop.**"});`,
			`x.allowTypesByWildcard(new String[] {"shop.**", "**"});`,
			`x.allowTypesByRegExp(new String[] {".*"});`,
			`x.allowTypesByRegExp(new String[] {"shop\\..*"});`,
			`x.allowTypeHierarchy(Object.class);`,
			`x.allowTypeHierarchy(Serializable.class);`,
			`x.denyTypes(new Class[] {ProcessBuilder.class});`,
			`x.addPermission(AnyTypePermission.ANY);`,
			`x.addPermission(new AnyTypePermission());`,
			`x.addPermission(new WildcardTypePermission(new String[] {"**"}));`,
			`x.addPermission(type -> true);`,
			`x.addPermission(NoTypePermission.NONE); x.addPermission(NullPermission.NULL);`,
			`x.addPermission(NoTypePermission.NONE); x.addPermission(NullPermission.NULL); x.allowTypesByWildcard(new String[] {"**"});`,
			`x.denyPermission(AnyTypePermission.ANY); x.addPermission(NullPermission.NULL);`,
		},
	},
	{
		name: "Kryo", rule: "unsafe-deserialization",
		releases: []string{"com.esotericsoftware:kryo:4.0.3" + kryoNeeds, "com.esotericsoftware:kryo:5.0.0" + kryoNeeds, "com.esotericsoftware:kryo:5.6.2" + kryoNeeds},
		imports:  "com.esotericsoftware.kryo.Kryo com.esotericsoftware.kryo.io.Input",
		uses:     []string{`Kryo x = new Kryo(); SET x.readClassAndObject(new Input(Runner.open()));`},
		inputs:   inputs{"harmless": "\x00", "class": "\x01\x00probe.Runner$Marke\xf2\x01"},
		settings: []string{`x.setRegistrationRequired(true);`, `x.setRegistrationRequired(false);`, `x.register(Runner.Plain.class);`},
	},
	{
		name: "Fastjson", rule: "unsafe-deserialization", global: true, inputs: fastjsonInputs,
		releases: []string{
			"com.alibaba:fastjson:1.2.80", "com.alibaba:fastjson:1.2.83",
			"com.alibaba:fastjson:2.0.58 " + fastjson2 + " com.alibaba.fastjson2:fastjson2-extension:2.0.58",
		},
		imports: "com.alibaba.fastjson.JSON com.alibaba.fastjson.parser.*",
		uses: []string{
			`JSON.parse(Runner.text());`,
			`JSON.parseObject(Runner.text());`,
			`JSON.parseObject(Runner.text(), Object.class);`,
			`JSON.parseObject(Runner.text(), Object.class, Feature.SupportAutoType);`,
			`JSON.parse(Runner.text(), Feature.SupportAutoType, Feature.OrderedField);`,
		},
	},
	{
		name: "Fastjson with autotype", rule: "unsafe-deserialization", global: true, inputs: fastjsonInputs,
		releases: []string{"com.alibaba:fastjson:1.2.83"}, imports: "com.alibaba.fastjson.JSON com.alibaba.fastjson.parser.*",
		uses: []string{`ParserConfig.getGlobalInstance().setAutoTypeSupport(true); JSON.parse(Runner.text());`},
	},
	{
		name: "Fastjson in safe mode", rule: "unsafe-deserialization", global: true, inputs: fastjsonInputs,
		releases: []string{"com.alibaba:fastjson:1.2.80"}, imports: "com.alibaba.fastjson.JSON com.alibaba.fastjson.parser.*",
		uses: []string{`ParserConfig.getGlobalInstance().setSafeMode(true); JSON.parse(Runner.text());`},
	},
	{
		name: "Fastjson 2", rule: "unsafe-deserialization", global: true, inputs: fastjsonInputs,
		releases: []string{fastjson2}, imports: "com.alibaba.fastjson2.*",
		uses: []string{
			`JSON.parseObject(Runner.text(), Object.class);`,
			`JSON.parseObject(Runner.text(), Object.class, JSONReader.Feature.SupportAutoType);`,
			`JSON.parse(Runner.text(), JSONReader.Feature.SupportAutoType);`,
		},
	},
}
