package queries

import (
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/internal/javalib"
	"github.com/spoor-sast/spoor/internal/javalib/classfile"
	"github.com/spoor-sast/spoor/ir"
)

// TestJavaPacksAgainstJars checks that each class, member, argument and annotation that a
// pack names exists.
func TestJavaPacksAgainstJars(t *testing.T) {
	dir := os.Getenv("SPOOR_JARS")
	if dir == "" {
		t.Skip("needs Maven and a JDK: run make check-packs")
	}
	j := readJars(t, dir)
	packs, err := Packs()
	require.NoError(t, err)
	for _, p := range packs {
		for _, e := range p.Entries {
			if e.Language == ir.Java {
				for _, problem := range j.check(e) {
					t.Errorf("%s: %s", e.Origin, problem)
				}
			}
		}
	}
}

// jars holds every version of each class, and the direct subtypes of each.
type jars struct {
	classes  map[string][]*javalib.Class
	subtypes map[string][]string
}

func readJars(t *testing.T, dir string) *jars {
	list, err := os.ReadFile("../internal/javalib/libraries.txt")
	require.NoError(t, err)
	coordinates := regexp.MustCompile(`(?m)^[\w.-]+:\S+`).FindAllString(string(list), -1)
	paths, err := classfile.Fetch(t.Context(), dir, coordinates)
	require.NoError(t, err)
	modules, err := classfile.Modules()
	require.NoError(t, err)
	j := &jars{map[string][]*javalib.Class{}, map[string][]string{}}
	for _, path := range slices.Concat(modules, paths) {
		classes, err := classfile.ReadArchive(path)
		require.NoError(t, err)
		for _, c := range classes {
			j.add(c.Class)
		}
	}
	// The check also runs on JDK 17, which lacks these.
	for _, name := range []string{"java.util.SequencedCollection", "java.util.SequencedMap"} {
		if j.classes[name] == nil {
			j.add(javalib.Lookup(name))
		}
	}
	return j
}

func (j *jars) add(c *javalib.Class) {
	j.classes[c.Name] = append(j.classes[c.Name], c)
	for _, s := range c.Supers {
		j.subtypes[s.Name] = append(j.subtypes[s.Name], c.Name)
	}
}

func (j *jars) check(e *Entry) []string {
	problems := map[string]bool{}
	for _, name := range slices.Concat(e.Matches, e.Beside, e.DeferredBy) {
		if e.Kind == Annotation && j.classes[name] == nil {
			problems["no class "+name] = true
		}
	}
	for _, c := range e.everyCondition {
		for _, name := range c.classNames() {
			if strings.Contains(name, ".") && !strings.Contains(name, "*") && j.classes[strings.TrimSuffix(name, "[]")] == nil {
				problems["no class "+name] = true
			}
		}
	}
	// One entry serves several methods, so each place must suit one of them and each
	// method one of the places.
	suited := map[string]bool{}
	for _, m := range e.models {
		// The classes that stand for what a template engine does are in no jar.
		if m.pattern.form != javaMember || m.pattern.owner == "*" || strings.HasPrefix(m.pattern.owner, "spoor.template.") {
			continue
		}
		if strings.Contains(m.pattern.owner, "*") {
			if !j.anyClassHas(m) {
				problems["no member "+m.Match] = true
			}
			continue
		}
		methods, field := j.members(m)
		if j.classes[m.pattern.owner] == nil {
			problems["no class "+m.pattern.owner] = true
			continue
		} else if methods == nil && !field {
			problems["no member "+m.Match] = true
			continue
		}
		ok := field || m.As == AsExit || slices.ContainsFunc(methods, func(method javalib.Method) bool {
			return hasPlace(method, m.At) && hasPlace(method, m.From) && hasPlace(method, m.To) && hasPlace(method, m.Other)
		})
		for _, key := range []string{m.Match, fmt.Sprint("place ", m.At, m.From, " ", m.To)} {
			suited[key] = suited[key] || ok
		}
	}
	for key, ok := range suited {
		if !ok {
			problems["no overload has the places for "+key] = true
		}
	}
	return slices.Sorted(maps.Keys(problems))
}

// anyClassHas reports whether a model selects a method in one of the classes that its pattern covers.
func (j *jars) anyClassHas(m *Model) bool {
	for name := range j.classes {
		if glob(m.pattern.owner, name) {
			one, p := *m, *m.pattern
			one.pattern, p.owner = &p, name
			if methods, _ := j.members(&one); methods != nil {
				return true
			}
		}
	}
	return false
}

// members returns the methods that a model selects, inherited ones too, and whether it
// selects a field. Constructors are those of the class and its subtypes.
func (j *jars) members(m *Model) (methods []javalib.Method, field bool) {
	p, names := m.pattern, []string{m.pattern.owner}
	for i := 0; i < len(names); i++ {
		var next []string
		for _, c := range j.classes[names[i]] {
			for _, method := range c.Methods() {
				if glob(p.name, method.Name) && (&Matcher{}).takes(p, erased(c, method), true) {
					methods = append(methods, method)
				}
			}
			field = field || m.At.Root == RootValue && slices.ContainsFunc(c.Fields(), func(f javalib.Field) bool { return glob(p.name, f.Name) })
			for _, s := range c.Supers {
				next = append(next, s.Name)
			}
		}
		if next = append(next, object); p.name == "new" {
			next = j.subtypes[names[i]]
		}
		for _, name := range next {
			if !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	if methods == nil && !field {
		methods = j.declaredBelow(p)
	}
	return methods, field
}

// declaredBelow returns the methods of that name in a class's subtypes, for a pack that
// names a marker interface.
func (j *jars) declaredBelow(p *pattern) (methods []javalib.Method) {
	for _, name := range j.subtypes[p.owner] {
		for _, c := range j.classes[name] {
			for _, method := range c.Methods() {
				if glob(p.name, method.Name) && (&Matcher{}).takes(p, erased(c, method), true) {
					methods = append(methods, method)
				}
			}
		}
	}
	return methods
}

func erased(c *javalib.Class, m javalib.Method) []string {
	types := make([]string, len(m.Params))
	for i, t := range m.Params {
		types[i] = c.Erase(t, m.TypeParams)
	}
	return types
}

func hasPlace(m javalib.Method, p Place) bool {
	n := len(m.Params)
	if m.Flags&javalib.Varargs != 0 {
		n = 255
	}
	if slices.ContainsFunc(p.Steps, func(s Step) bool { return s.Kind == StepKeyed && s.Index >= n }) {
		return false
	}
	switch p.Root {
	case RootArg, RootParam:
		lo, hi := p.Bounds(n)
		return lo < hi
	case RootThis:
		return m.Flags&javalib.Static == 0
	case RootReturn:
		return m.Result.Name != "void" || m.Name == "new"
	}
	return true
}

func TestJarCheckFindsMistakes(t *testing.T) {
	j := &jars{map[string][]*javalib.Class{}, map[string][]string{}}
	j.add(javalib.Lookup("java.lang.String"))
	for match, want := range map[string][]string{
		"java.lang.String.concat":        nil,
		"java.lang.Strng.concat":         {"no class java.lang.Strng"},
		"java.lang.String.concat(int)":   {"no member java.lang.String.concat(int)"},
		"java.lang.String.{concat,trim}": {"no overload has the places for java.lang.String.trim"},
	} {
		c, err := parse("[[sink]]\nlanguage = 'java'\nrule = 'xss'\nat = 'arg[0]'\nmatch = '" + match + "'")
		require.NoError(t, err)
		assert.Equal(t, want, j.check(c.Entries[0]), match)
	}
}
