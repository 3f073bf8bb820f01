package checks

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/ir"
)

// subject names what a check is about. Two reads of one field, or two calls of one getter,
// have the same subject, so that checking the first cleans the second. Zero is none.
type subject int32

// subjectKey is a value that nothing else equals, or a member of another subject.
type subjectKey struct {
	value   ir.Value
	base    subject
	name    string
	index   subject // the computed key of a member
	cell    *ir.Var
	version version
}

type subjects struct {
	ids      map[subjectKey]subject
	memo     map[ir.Value]subject
	versions map[string][]version // by the list of writes
}

func (f *function) intern(key subjectKey) subject {
	id, ok := f.ids[key]
	if !ok {
		id = subject(len(f.ids) + 1)
		f.ids[key] = id
	}
	return id
}

func (f *function) subjectOf(v ir.Value) subject {
	if f.ids == nil {
		f.ids, f.memo = map[subjectKey]subject{}, map[ir.Value]subject{}
	}
	id, ok := f.memo[v]
	if !ok {
		id = f.describe(v)
		f.memo[v] = id
	}
	return id
}

func (f *function) describe(v ir.Value) subject {
	in, at := &f.Instrs[v], before(f.Func, v)
	switch base, name, isMember := memberRead(f.Func, v); {
	case f.Unconverted(v) != v:
		return f.subjectOf(f.Unconverted(v))
	case in.Op == ir.OpExternal:
		return f.intern(subjectKey{name: in.Name})
	case in.Op == ir.OpGet && in.Var().Final():
		return f.intern(subjectKey{cell: in.Var()})
	case in.Op == ir.OpGet:
		return f.intern(subjectKey{cell: in.Var(), version: f.versionAt(in.Var(), ir.None, nil, at)})
	case isMember:
		return f.member(base, []string{name}, at)
	case in.Op == ir.OpLoad && in.Key() != ir.None:
		return f.intern(subjectKey{base: f.subjectOf(in.Args[0]), index: f.subjectOf(in.Key()), version: f.versionAt(ir.Element, in.Args[0], nil, at)})
	}
	return f.intern(subjectKey{value: v})
}

// member returns the subject of what v.names holds at a point.
func (f *function) member(v ir.Value, names []string, at point) subject {
	s := f.subjectOf(v)
	for i, name := range names {
		s = f.intern(subjectKey{base: s, name: name, version: f.versionAt(name, v, names[:i], at)})
	}
	return s
}

// memberRead returns the object and the name of the member that a load or a plain getter reads.
func memberRead(f *ir.Func, v ir.Value) (base ir.Value, name string, ok bool) {
	in := &f.Instrs[v]
	if in.Op == ir.OpLoad {
		return in.Args[0], in.Name, in.Name != ir.Element
	}
	call := in.Call()
	if call == nil || in.Args[ir.ThisArg] == ir.None {
		return ir.None, "", false
	}
	property, ok := strings.CutPrefix(call.Name, "get")
	if !ok {
		// A record's accessor has the name of its field.
		return in.Args[ir.ThisArg], call.Name, len(in.Args) == ir.FirstArg && call.Target != nil && call.Target.Class != nil &&
			slices.ContainsFunc(call.Target.Class.Fields, func(f *ir.Field) bool { return f.Name == call.Name })
	}
	name, ok = memberName(f, property, in.Args[ir.FirstArg:])
	return in.Args[ir.ThisArg], name, ok
}

// memberWritten returns the object and the name of the member that a store or a setter writes.
func memberWritten(f *ir.Func, v ir.Value) (base ir.Value, name string, ok bool) {
	in := &f.Instrs[v]
	if in.Op == ir.OpStore {
		return in.Args[0], in.Name, true
	}
	call := in.Call()
	if call == nil || in.Args[ir.ThisArg] == ir.None || len(in.Args) == ir.FirstArg {
		return ir.None, "", false
	}
	property, ok := strings.CutPrefix(call.Name, "set")
	if !ok && call.Name != "put" && call.Name != "putAll" && call.Name != "replace" {
		return ir.None, "", false
	} else if !ok {
		property = ""
	}
	name, _ = memberName(f, property, in.Args[ir.FirstArg:len(in.Args)-1])
	return in.Args[ir.ThisArg], name, true
}

// memberName names a property with its keys, so that get("k") reads the entry that a model or
// an access path calls ['k']. Unless every key is constant, the name is that of any entry.
func memberName(f *ir.Func, property string, keys []ir.Value) (name string, constant bool) {
	if property != "" {
		property = strings.ToLower(property[:1]) + property[1:]
	}
	name = property
	for _, key := range keys {
		text, kind := f.Constant(key)
		if kind == ir.NotConst {
			return property + ir.Element, false
		}
		name += "['" + text + "']"
	}
	if name == "" {
		return ir.Element, true
	}
	return name, true
}

// anyEntry returns the name that a write under an unknown key has, if it may change this member.
func anyEntry(name string) string {
	if property, _, keyed := strings.Cut(name, "['"); keyed {
		return property + ir.Element
	}
	return name
}
