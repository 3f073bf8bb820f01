package taint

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
	value ir.Value
	base  subject
	name  string
	index subject // the computed key of a member
	cell  *ir.Var
	epoch ir.Value // the last write of the name before the read
}

type subjects struct {
	f      *ir.Func
	keys   []subjectKey
	ids    map[subjectKey]subject
	memo   map[ir.Value]subject
	writes map[any][]ir.Value
}

func (s *subjects) intern(key subjectKey) subject {
	id, ok := s.ids[key]
	if !ok {
		s.keys = append(s.keys, key)
		id = subject(len(s.keys))
		s.ids[key] = id
	}
	return id
}

func (s *subjects) subjectOf(v ir.Value) subject {
	if s.ids == nil {
		s.ids, s.memo, s.writes = map[subjectKey]subject{}, map[ir.Value]subject{}, map[any][]ir.Value{}
		for w := range s.f.Instrs {
			switch in := &s.f.Instrs[w]; {
			case in.Op == ir.OpStore && in.Name != ir.Element:
				s.writes[in.Name] = append(s.writes[in.Name], ir.Value(w))
			case in.Op == ir.OpSet:
				s.writes[in.Var()] = append(s.writes[in.Var()], ir.Value(w))
			}
		}
	}
	id, ok := s.memo[v]
	if !ok {
		id = s.describe(v)
		s.memo[v] = id
	}
	return id
}

func (s *subjects) epoch(name any, v ir.Value) ir.Value {
	writes := s.writes[name]
	if i, _ := slices.BinarySearch(writes, v); i > 0 {
		return writes[i-1]
	}
	return ir.None
}

func (s *subjects) describe(v ir.Value) subject {
	switch in := &s.f.Instrs[v]; {
	case unconverted(s.f, v) != v:
		return s.subjectOf(unconverted(s.f, v))
	case in.Op == ir.OpExternal:
		return s.intern(subjectKey{name: in.Name})
	case in.Op == ir.OpGet:
		return s.intern(subjectKey{cell: in.Var(), epoch: s.epoch(in.Var(), v)})
	case in.Op == ir.OpLoad && in.Name != ir.Element:
		return s.intern(subjectKey{base: s.subjectOf(in.Args[0]), name: in.Name, epoch: s.epoch(in.Name, v)})
	case in.Op == ir.OpLoad && in.Key() != ir.None:
		return s.intern(subjectKey{base: s.subjectOf(in.Args[0]), index: s.subjectOf(in.Key())})
	case in.Op == ir.OpCall && in.Args[ir.ThisArg] != ir.None:
		if name, ok := s.getter(in); ok {
			return s.intern(subjectKey{base: s.subjectOf(in.Args[ir.ThisArg]), name: name})
		}
	}
	return s.intern(subjectKey{value: v})
}

// getter returns the name of the member that a call reads, if it looks like a plain read.
func (s *subjects) getter(in *ir.Instr) (string, bool) {
	call := in.Call()
	name, ok := strings.CutPrefix(call.Name, "get")
	if !ok {
		// A record's accessor has the name of its field.
		accessor := call.Target != nil && call.Target.Class != nil &&
			slices.ContainsFunc(call.Target.Class.Fields, func(f *ir.Field) bool { return f.Name == call.Name })
		return call.Name, accessor && len(in.Args) == ir.FirstArg
	}
	if name != "" {
		name = strings.ToLower(name[:1]) + name[1:]
	}
	var key strings.Builder
	key.WriteString(name)
	for _, arg := range in.Args[ir.FirstArg:] {
		text, kind := s.f.Constant(arg)
		if kind == ir.NotConst {
			return "", false
		}
		key.WriteString("(" + text + ")")
	}
	return key.String(), true
}

// unconverted looks through a cast, or through a conversion that may call the program's toString.
func unconverted(f *ir.Func, v ir.Value) ir.Value {
	in := &f.Instrs[v]
	if in.Op != ir.OpCopy {
		return v
	}
	for _, other := range in.Args[1:] {
		if call := f.Instrs[other].Call(); call == nil || !call.Implicit {
			return v
		}
	}
	return in.Args[0]
}

// members returns the names that lead from a value of its own to a subject, and that value.
func (s *subjects) members(id subject) (ir.Value, []string) {
	var names []string
	for {
		key := s.keys[id-1]
		if key.base == 0 || key.index != 0 || key.epoch != ir.None {
			slices.Reverse(names)
			return key.value, names
		}
		id, names = key.base, append(names, key.name)
	}
}
