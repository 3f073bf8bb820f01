package java

import (
	"cmp"
	"path"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/ir"
)

// directives are the Lombok annotations of one declaration, by simple name. A nested
// annotation is "Builder.Default".
type directives map[string]syntax.Node

func (c *class) directives(declaration syntax.Node) directives {
	var found directives
	for name, n := range c.annotationsOn(declaration) {
		if strings.HasPrefix(name, "lombok.") {
			if found == nil {
				found = directives{}
			}
			found[name[strings.IndexFunc(name+"X", unicode.IsUpper):]] = n
		}
	}
	return found
}

func (d directives) any(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return d[name].Valid() })
}

// option returns a literal argument of an annotation, or the last part of a name.
func (d directives) option(annotation, key string) string {
	for name, value := range annotationArguments(d[annotation]) {
		if name != key {
			continue
		}
		if value.Kind() == "string_literal" {
			return stringValue(value.Text())
		}
		_, last := splitLast(value.Text())
		return last
	}
	return ""
}

// readLombokConfigs gives each unit the settings of the lombok.config files above it.
func (w *world) readLombokConfigs(units []*unit, opts batch.Options) {
	configs := slices.DeleteFunc(slices.Clone(opts.Others), func(p string) bool { return path.Base(p) != "lombok.config" })
	slices.SortStableFunc(configs, func(a, b string) int { return len(a) - len(b) })
	for _, config := range configs {
		text, err := opts.Root.Read(config)
		if err != nil {
			w.reportUnread(config, err)
		}
		for line := range strings.Lines(string(text)) {
			key, value, _ := strings.Cut(line, "=")
			key, ours := strings.CutPrefix(strings.ToLower(strings.TrimSpace(key)), "lombok.")
			for _, u := range units {
				if ours && u.lombok && strings.HasPrefix(u.file.Path, strings.TrimSuffix(config, "lombok.config")) {
					if u.settings == nil {
						u.settings = map[string]string{}
					}
					u.settings[key] = strings.TrimSpace(value)
				}
			}
		}
	}
}

var loggers = [...][2]string{
	{"Slf4j", "org.slf4j.Logger"}, {"XSlf4j", "org.slf4j.ext.XLogger"}, {"Log", "java.util.logging.Logger"},
	{"Log4j", "org.apache.log4j.Logger"}, {"Log4j2", "org.apache.logging.log4j.Logger"},
	{"CommonsLog", "org.apache.commons.logging.Log"}, {"JBossLog", "org.jboss.logging.Logger"},
	{"Flogger", "com.google.common.flogger.FluentLogger"},
}

// generateLombok adds the members that Lombok would.
func (c *class) generateLombok() {
	on := c.directives(c.node)
	c.applyDefaults(on)
	var fields []*field
	for _, f := range c.fieldList {
		c.generateAccessors(f, on)
		if !f.has(static) {
			fields = append(fields, f)
		}
	}
	c.generateConstructors(on, fields)
	c.generateBuilders(on, fields)
	if on.any("Data", "Value", "ToString") {
		c.generateToString(slices.DeleteFunc(slices.Clone(fields), func(f *field) bool { return c.directives(f.node).any("ToString.Exclude") }))
	}
	for _, logger := range loggers {
		if name := cmp.Or(c.unit.settings["log.fieldname"], "log"); on.any(logger[0]) && c.fields[name] == nil {
			c.addField(&field{modifiers: static | final | private, name: name, typ: c.world.typeNamed(logger[1])})
		}
	}
	if c.node.Kind() != "class_body" {
		c.defaultConstructor()
	}
}

// applyDefaults adds the modifiers that annotations on the class imply.
func (c *class) applyDefaults(on directives) {
	for _, f := range c.fieldList {
		if on.any("UtilityClass") && !f.has(static) {
			f.makeStatic()
		}
		if !f.has(static) && (on.any("Value") || on.option("FieldDefaults", "makeFinal") == "true") && !c.directives(f.node).any("NonFinal") {
			f.modifiers |= final
		}
		if c.directives(f.node).any("Builder.Default") {
			f.modifiers &^= final // its initialiser is not its only value
		}
	}
	for _, m := range c.methodList {
		if on.any("UtilityClass") && m.name != "new" {
			m.modifiers |= static
		}
	}
}

func upperFirst(name string) string {
	r, size := utf8.DecodeRuneInString(name)
	return string(unicode.ToUpper(r)) + name[size:]
}

func (c *class) generateAccessors(f *field, on directives) {
	own := c.directives(f.node)
	wanted := func(annotation string, implying ...string) bool {
		if own.any(annotation) {
			return own.option(annotation, "value") != "NONE"
		}
		return !f.has(static) && on.option(annotation, "value") != "NONE" && (on.any(annotation) || on.any(implying...))
	}
	setting := func(key string) string {
		return cmp.Or(own.option("Accessors", key), on.option("Accessors", key), c.unit.settings["accessors."+key])
	}
	base := f.name
	if rest, ok := strings.CutPrefix(base, setting("prefix")); ok && rest != "" && rest != base {
		base = strings.ToLower(rest[:1]) + rest[1:]
	}
	property, get := upperFirst(base), "get"
	if f.typ == booleanType {
		if get = "is"; strings.HasPrefix(base, "is") && capitalised(base[2:]) {
			property = base[2:]
		}
	}
	getter, setter, fluent := get+property, "set"+property, setting("fluent") == "true"
	if fluent {
		getter, setter = base, base
	}
	if wanted("Getter", "Data", "Value") {
		c.generateGetter(getter, f)
	}
	if wanted("Setter", "Data") && !f.has(final) {
		c.generateSetter(setter, f, !f.has(static) && (setting("chain") == "true" || fluent))
	}
	if wanted("With") || wanted("Wither") {
		c.generateWither("with"+property, f)
	}
}

func (c *class) generateSetter(name string, f *field, chained bool) {
	m := &method{modifiers: public | f.modifiers&static, name: name, node: f.node, result: voidType}
	if chained {
		m.result = c.self
	}
	m.params, m.formals = []*typ{f.typ}, []formal{{name: f.name}}
	c.generate(m, func(l *lowerer, args []operand) {
		if l.writeField(ir.This, f, args[0]); chained {
			l.b.Return(ir.This)
		}
	})
}

func (c *class) generateWither(name string, changed *field) {
	m := &method{modifiers: public, name: name, node: changed.node, result: c.self}
	m.params, m.formals = []*typ{changed.typ}, []formal{{name: changed.name}}
	c.generate(m, func(l *lowerer, args []operand) {
		var values []operand
		for _, f := range settable(c.fieldList) {
			if f == changed {
				values = append(values, args[0])
			} else {
				values = append(values, l.readField(operand{ir.This, c.self}, f))
			}
		}
		l.b.Return(l.make(c, values).v)
	})
}

// make calls the constructor of c that fits the values.
func (l *lowerer) make(c *class, values []operand) operand {
	s := site{span: l.b.Span, nameSpan: l.b.Span}
	s.give(values)
	return l.construct(&s, c.self)
}

// settable returns the fields that a constructor of all arguments takes.
func settable(fields []*field) []*field {
	return slices.DeleteFunc(slices.Clone(fields), func(f *field) bool { return f.has(static) || f.has(final) && f.hasValue })
}

func (c *class) generateConstructors(on directives, fields []*field) {
	bare := len(c.methods["new"]) == 0 && !on.any("NoArgsConstructor", "RequiredArgsConstructor", "AllArgsConstructor")
	all := settable(fields)
	required := slices.DeleteFunc(slices.Clone(all), func(f *field) bool {
		return f.hasValue || !f.has(final) && !c.directives(f.node).any("NonNull")
	})
	add := func(factory string, fields []*field) {
		c.generateConstructor(public, fields)
		if factory != "" {
			m := &method{modifiers: public | static, name: factory, node: c.nameNode(), typeParams: c.params, result: c.self}
			c.generate(m.taking(fields...), func(l *lowerer, args []operand) { l.b.Return(l.make(c, args).v) })
		}
	}
	if on.any("NoArgsConstructor") {
		add(on.option("NoArgsConstructor", "staticName"), nil)
	}
	if on.any("AllArgsConstructor") || bare && on.any("Value", "Builder") {
		add(cmp.Or(on.option("AllArgsConstructor", "staticName"), on.option("Value", "staticConstructor")), all)
	}
	if on.any("RequiredArgsConstructor") || bare && on.any("Data") && !on.any("Builder") {
		add(cmp.Or(on.option("RequiredArgsConstructor", "staticName"), on.option("Data", "staticConstructor")), required)
	}
}
