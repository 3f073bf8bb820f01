package text

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spoor-sast/spoor/internal/shape"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// A part of a joined text is a value or, if it has none, constant text.
type part struct {
	values.Value
	text string
}

func (p part) constant() bool { return p.F == nil }

func partsOf(list []values.Value, between ...part) (parts []part) {
	for i, v := range list {
		if i > 0 {
			parts = append(parts, between...)
		}
		parts = append(parts, part{Value: v})
	}
	return parts
}

// layout returns the parts of the text that an instruction makes or appends, or nil if they are not known.
func (r *Reader) layout(v values.Value) (parts []part) {
	if concatenates(v) {
		for i := range v.Instr().Args {
			parts = append(parts, part{Value: v.Arg(i)})
		}
		return parts
	}
	joining := r.joining(v)
	if joining == queries.NoJoining || v.Instr().Call().Spread {
		return r.filled(v)
	}
	args, receiver := arguments(v), v.Arg(ir.ThisArg)
	if r.model(v, func(m *queries.Model) bool { return m.Joins == joining && m.From.Root == queries.RootThis }) != nil && receiver.V != ir.None {
		args = slices.Insert(args, 0, receiver)
	}
	switch joining {
	case queries.Appended:
		// A number among the arguments is a capacity or a range.
		return partsOf(slices.DeleteFunc(args[:min(len(args), 1)], func(a values.Value) bool { return v.Instr().Call().Construct && a.Instr().Scalar }))
	case queries.Printf:
		return r.formatted(args, printfHole)
	case queries.Braces:
		return r.formatted(args, bracesHole)
	case queries.Delimited:
		delimiter, items, _ := r.items(v)
		return partsOf(items, delimiter)
	case queries.Segments, queries.Resolved:
		return partsOf(args, part{text: "/"})
	default:
		return partsOf(args)
	}
}

// The first group of a hole is the number of its argument, if it gives one.
var (
	printfHole = regexp.MustCompile(`%(?:(\d+)\$)?[-#+ 0,(<]*\d*(?:\.\d+)?[tT]?[a-zA-Z%]`)
	bracesHole = regexp.MustCompile(`\{(\d*)(?:,[^{}]*)?\}|''`)
)

// formatted lays out a template. A locale may come before it.
func (r *Reader) formatted(args []values.Value, hole *regexp.Regexp) (parts []part) {
	if len(args) > 0 && strings.HasSuffix(args[0].Instr().Type, "Locale") {
		args = args[1:]
	}
	if len(args) == 0 {
		return nil
	}
	template, next, first := r.flat(args[0]), 1, 0
	if hole == bracesHole {
		first = 1
	}
	end := 0
	for _, at := range hole.FindAllStringSubmatchIndex(template, -1) {
		parts, end = append(parts, part{text: template[end:at[0]]}), at[1]
		i := next
		switch text := template[at[0]:end]; {
		case text == "%%", text == "''":
			parts = append(parts, part{text: text[1:]})
			continue
		case text == "%n":
			parts = append(parts, part{text: "\n"})
			continue
		case strings.Contains(text, "<"):
			i--
		case at[3] > at[2]:
			i, _ = strconv.Atoi(template[at[2]:at[3]])
			i += first
		default:
			next++
		}
		// An array may stand for all the arguments.
		if i < 1 || i >= len(args) || strings.HasSuffix(args[i].Instr().Type, "[]") {
			return nil
		}
		parts = append(parts, part{Value: args[i]})
	}
	// A part of the template that is not known may have holes of its own.
	if parts == nil || next < len(args) && strings.Contains(template, shape.Unknown) {
		return nil
	}
	return append(parts, part{text: template[end:]})
}

// flat returns the text of a constant, or of a concatenation with shape.Unknown for its other parts.
func (r *Reader) flat(v values.Value) (text string) {
	if text, ok := r.literal(v); ok {
		return text
	}
	if v = r.Local(v); !concatenates(v) || v.Instr().Args[0] >= v.V {
		return shape.Unknown
	}
	for i := range v.Instr().Args {
		if piece, ok := r.literal(v.Arg(i)); ok {
			text += piece
		} else if i == 0 && concatenates(v.Arg(0)) {
			text = r.flat(v.Arg(0))
		} else {
			text += shape.Unknown
		}
	}
	return text
}

// filled lays out a constant template in which calls replace names, as "<a href='{to}'>".replace("{to}", to).
func (r *Reader) filled(call values.Value) (parts []part) {
	m := r.replacer(call)
	if m == nil || m.Replaces == queries.Splits {
		return nil
	}
	subject, name := r.operand(call, m.From), ""
	if find, ok := r.sought(call, m); ok {
		name = find.Fixed()
	}
	if name == "" || subject.V == ir.None {
		return nil
	}
	whole := []part{{text: r.flat(subject)}}
	if r.replacer(subject) != nil {
		whole = r.filled(subject)
	}
	found := false
	for _, p := range whole {
		if !p.constant() {
			parts = append(parts, p)
			continue
		}
		for i, text := range strings.Split(p.text, name) {
			if i > 0 {
				parts, found = append(parts, part{Value: r.operand(call, m.With)}), true
			}
			parts = append(parts, part{text: text})
		}
	}
	if !found {
		return nil
	}
	return parts
}

// items returns the delimiter of a call that has one, and what it is put between if that is known.
// list is the operand that holds those, unless they are arguments.
func (r *Reader) items(call values.Value) (delimiter part, items []values.Value, list values.Value) {
	args := arguments(call)
	if delimiter.text = ","; len(args) > 0 {
		delimiter, args = part{Value: args[0]}, args[1:]
	}
	switch len(args) {
	case 0:
		list = call.Arg(ir.ThisArg)
	case 1:
		list = args[0]
	default:
		return delimiter, args, call.With(ir.None)
	}
	if list.V != ir.None && r.onlyRead(list, call.V) {
		items = r.elements(list)
	}
	return delimiter, items, list
}

// onlyRead reports whether nothing but its own literal fills a list, and nothing but one call uses it.
func (r *Reader) onlyRead(list values.Value, call ir.Value) bool {
	return r.Local(list) == list && !slices.ContainsFunc(r.usersOf(list), func(user ir.Value) bool {
		in := &list.F.Instrs[user]
		return user != call && (in.Op != ir.OpStore || in.Args[0] != list.V) && user != list.F.Instrs[call].Args[ir.CalleeArg]
	})
}

// elements returns those with which a list is made, or nil if they are not known.
func (r *Reader) elements(list values.Value) (items []values.Value) {
	list = r.Definition(list)
	gathers := func(m *queries.Model) bool {
		lo, hi := m.From.Bounds(math.MaxInt16)
		return m.From.Root == queries.RootArg && m.From.Steps == nil && hi > lo+1 && m.To.String() == "return[]"
	}
	if r.model(list, gathers) != nil && len(arguments(list)) > 1 {
		return arguments(list)
	}
	entries, whole := r.Entries(list)
	for i, e := range entries {
		if !whole || e.Name != ir.KeyField(list.F.File.Language, strconv.Itoa(i)) {
			return nil
		}
		items = append(items, e.Value)
	}
	return items
}
