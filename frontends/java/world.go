package java

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/spoor-sast/spoor/internal/javalib"
	"github.com/spoor-sast/spoor/ir"
)

// A world is every class that the program can name.
type world struct {
	prog  *ir.Program
	facts Facts

	sources  map[string][]*class // by name, in the order of their files
	packages map[string]bool     // those that have source
	mappers  map[string][]ir.Annotation
	members  memberIndex

	mu        sync.RWMutex
	found     map[[2]string][]*class // by package or outer class, and simple name
	libraries map[string]*class

	object, text *typ
	boxes        []*typ // by index in primitives
}

func newWorld(prog *ir.Program, facts Facts) *world {
	return &world{
		prog: prog, facts: facts, sources: map[string][]*class{}, packages: map[string]bool{},
		found: map[[2]string][]*class{}, libraries: map[string]*class{},
	}
}

// index makes the classes of the units visible to each other.
func (w *world) index(units []*unit) {
	for _, u := range units {
		w.packages[u.pkg] = true
		for _, c := range u.classes {
			w.sources[c.name] = append(w.sources[c.name], c)
		}
	}
	// Where one of several classes of a name must stand for them all, their paths must not decide which.
	for _, classes := range w.sources {
		slices.SortStableFunc(classes, func(a, b *class) int { return bytes.Compare(a.unit.file.Text, b.unit.file.Text) })
	}
	w.object, w.text = w.typeNamed(objectName), w.typeNamed(stringName)
	for _, name := range boxNames {
		w.boxes = append(w.boxes, w.typeNamed(name))
	}
}

func qualify(prefix, name string) string {
	if prefix == "" {
		return name
	}
	return prefix + "." + name
}

// find returns the class that the source or the table has in a package or class, or nil.
func (w *world) find(prefix, simple string, from *unit) *class {
	key := [2]string{prefix, simple}
	w.mu.RLock()
	classes, ok := w.found[key]
	w.mu.RUnlock()
	if !ok {
		name := qualify(prefix, simple)
		if classes = w.sources[name]; classes == nil && javalib.Has(name) {
			classes = []*class{w.external(name)}
		}
		w.mu.Lock()
		w.found[key] = classes
		w.mu.Unlock()
	}
	if len(classes) == 0 {
		return nil
	}
	return nearest(classes, from)[0]
}

// nearest returns, among classes of one name, those whose paths are most like that of the
// file that names them.
func nearest(classes []*class, from *unit) (best []*class) {
	if len(classes) == 1 || from == nil {
		return classes
	}
	most := -1
	for i, c := range classes {
		if c.unit == from {
			return classes[i : i+1]
		}
		if n := sharedFolders(c.unit.file.Path, from.file.Path); n > most {
			best, most = append(best[:0], c), n
		} else if n == most {
			best = append(best, c)
		}
	}
	return best
}

func sharedFolders(a, b string) (n int) {
	for i := 0; i < len(a) && i < len(b) && a[i] == b[i]; i++ {
		if a[i] == '/' {
			n++
		}
	}
	return n
}

// named returns the class of a canonical name, making one up if it is not known.
func (w *world) named(name string) *class {
	if classes := w.sources[name]; classes != nil {
		return classes[0]
	}
	return w.external(name)
}

// typeNamed returns the type of an erased name, or nil for the empty one.
func (w *world) typeNamed(name string) *typ {
	if elem, ok := strings.CutSuffix(name, "[]"); ok {
		return arrayOf(w.typeNamed(elem))
	}
	if p := primitiveNamed(name); p != nil || name == "" {
		return p
	}
	return &w.named(name).raw
}

// external returns the class of that name that has no source.
func (w *world) external(name string) *class {
	w.mu.RLock()
	c := w.libraries[name]
	w.mu.RUnlock()
	if c != nil {
		return c
	}
	c = w.newClass(name, opaque|static)
	if lib := javalib.Lookup(name); lib != nil {
		c.library, c.modifiers = lib, libraryModifiers(lib.Flags)
		c.setParams(libraryVariables(lib.TypeParams))
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.libraries[name] == nil {
		w.libraries[name] = c
	}
	return w.libraries[name]
}

func libraryModifiers(flags javalib.Flags) modifiers {
	mods := public
	for _, pair := range [...]struct {
		flag javalib.Flags
		mod  modifiers
	}{
		{javalib.Static, static}, {javalib.Final, final}, {javalib.Abstract, abstract}, {javalib.Interface, iface},
		{javalib.Enum, enum}, {javalib.Varargs, varargs}, {javalib.Partial, opaque},
	} {
		if flags&pair.flag != 0 {
			mods |= pair.mod
		}
	}
	return mods
}

func libraryVariables(params []javalib.TypeParam) (variables []*typ) {
	for _, p := range params {
		variables = append(variables, &typ{kind: variableType, label: p.Name, name: objectName})
	}
	return variables
}

func (c *class) boundVariables(variables []*typ, params []javalib.TypeParam) {
	for i, p := range params {
		variables[i].bounds = []*typ{c.libraryType(p.Bound, variables)}
	}
	c.world.eraseVariables(variables)
}

// eraseVariables gives type variables the name and class of their first bounds.
func (w *world) eraseVariables(variables []*typ) {
	for _, v := range variables {
		if v.reaches(v, len(variables)) {
			v.bounds = nil
		}
	}
	for _, v := range variables {
		bound := v
		for bound.is(variableType) && len(bound.bounds) > 0 {
			bound = bound.bounds[0]
		}
		if !bound.is(classType) {
			bound = w.object
		}
		v.name, v.class = bound.name, bound.class
	}
}

// reaches reports whether a variable is bounded by the target within that many steps.
func (t *typ) reaches(target *typ, steps int) bool {
	for ; steps > 0 && t.is(variableType) && len(t.bounds) > 0; steps-- {
		if t = t.bounds[0]; t == target {
			return true
		}
	}
	return false
}

func (c *class) libraryType(from javalib.Type, own []*typ) (t *typ) {
	switch {
	case from.Variable:
		if t = variableNamed(own, from.Name); t == nil {
			t = variableNamed(c.params, from.Name)
		}
	case from.Name != "?":
		t = c.world.typeNamed(from.Name)
	}
	if len(from.Args) > 0 {
		t = t.class.with(make([]*typ, len(from.Args))...)
		for i, a := range from.Args {
			t.args[i] = c.libraryType(a, own)
		}
	}
	for range from.Dims {
		t = arrayOf(t)
	}
	return t
}

func variableNamed(variables []*typ, name string) *typ {
	for _, v := range variables {
		if v.label == name {
			return v
		}
	}
	return nil
}

func (c *class) loadHeader() {
	if c.library != nil {
		c.boundVariables(c.params, c.library.TypeParams)
		for _, s := range c.library.Supers {
			c.supers = append(c.supers, c.libraryType(s, nil))
		}
	}
	if c.world.facts != nil {
		for _, name := range c.world.facts.Supertypes(c.name) {
			if super := c.world.typeNamed(name); super.is(classType) {
				c.supers = append(c.supers, super)
			}
		}
	}
}

func (c *class) loadMembers() {
	c.direct()
	for _, from := range c.library.Methods() {
		m := &method{modifiers: libraryModifiers(from.Flags), name: from.Name, typeParams: libraryVariables(from.TypeParams)}
		c.boundVariables(m.typeParams, from.TypeParams)
		m.params, m.result = make([]*typ, len(from.Params)), c.libraryType(from.Result, m.typeParams)
		for i, p := range from.Params {
			if m.params[i] = c.libraryType(p, m.typeParams); m.params[i] == nil {
				m.params[i] = c.world.object
			}
		}
		c.addMethod(m)
	}
	for _, from := range c.library.Fields() {
		f := &field{modifiers: libraryModifiers(from.Flags), name: from.Name, typ: c.libraryType(from.Type, nil)}
		if from.Constant {
			f.constant = libraryConstant(f.typ, from.Value)
		}
		c.addField(f)
	}
}

// libraryConstant converts a class file's constant, where all small types are integers.
func libraryConstant(t *typ, text string) constant {
	switch n, _ := strconv.ParseInt(text, 10, 64); {
	case t.isString():
		return constant{ir.String, text}
	case t == booleanType:
		return constant{ir.Bool, strconv.FormatBool(n != 0)}
	case t == charType:
		return constant{ir.Char, string(rune(n))}
	case t == floatType || t == doubleType:
		return constant{}
	}
	return constant{ir.Int, text}
}

// declaredResult returns what the configuration says that a method of c returns, or nil.
func (w *world) declaredResult(c *class, name string) *typ {
	if w.facts == nil || c == nil {
		return nil
	}
	for _, a := range c.ancestors() {
		if result := w.facts.ReturnType(a.name, name); result != "" {
			return w.typeNamed(result)
		}
	}
	return nil
}
