package response

import (
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/dotted"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// states is a set of what a response's headers may say.
type states uint8

const (
	untouched states = 1 << iota // whatever they said before
	markup                       // a type in which a browser runs scripts
	inert                        // a type in which it does not
	unknown                      // a type that is not constant
	attached                     // it is saved and not shown, whatever its type
)

// then returns the states after something with an effect.
func (s states) then(effect states) states {
	switch {
	case s&^attached == 0:
		return s
	case effect&untouched != 0:
		return s | effect&^untouched
	}
	return s&attached | effect
}

// These read a media type, a file extension that stands for one, or the name of a library's constant.
var (
	markupType = regexp.MustCompile(`html|svg|xsl|(^|[/+_.])xml(_value)?$`)
	inertType  = regexp.MustCompile(`^(text/(plain|csv|css|javascript|event-stream|calendar|markdown|tab-separated-values)` +
		`|application/(.*json.*|javascript|pdf|g?zip|octet-stream|ya?ml|x-.*|vnd\..*)|(image/(png|jpe?g|gif|webp)|audio/|video/|font/).*` +
		`|(application|image)/[a-z][\w.+-]*|text/(json|ya?ml|vcard|x-[\w-]+)` +
		`|\.?(text|txt|json|js|css|csv|pdf|png|jpe?g|gif|zip|bin)` +
		`|[^/]*[._]((nd)?json|text_plain|plain_text|octet_stream|pdf|event_stream|png|jpeg|gif)[^/.]*)$`)
)

func classify(text string) states {
	text, _, _ = strings.Cut(strings.ToLower(text), ";")
	switch text = strings.TrimSpace(text); {
	case markupType.MatchString(text):
		return markup
	case inertType.MatchString(text):
		return inert
	}
	return unknown
}

// header returns the effect of setting a header to one of some texts.
func header(name string, texts []string) (effect states) {
	name = strings.ToLower(strings.ReplaceAll(dotted.Last(name), "_", "-"))
	for _, text := range texts {
		switch {
		case name == "content-type":
			effect |= classify(text)
		case name == "content-disposition" && strings.HasPrefix(strings.ToLower(text), attachment):
			effect |= attached
		default:
			effect |= untouched
		}
	}
	return max(effect, untouched)
}

// effectOf returns that of an instruction with a header model.
func (r *Responses) effectOf(at values.Value, m *queries.Model) states {
	if m.Text != "" {
		return header(m.Header, []string{m.Text})
	}
	effect := untouched
	for _, v := range r.values.At(at, m.At) {
		if m.Header != "" {
			effect = effect.then(header(m.Header, r.texts(v, limits.DeclarationDepth)))
			continue
		}
		for _, name := range r.values.At(at, m.Name) {
			if names := r.texts(name, limits.DeclarationDepth); len(names) == 1 {
				effect = effect.then(header(names[0], r.texts(v, limits.DeclarationDepth)))
			}
		}
		if m.Name.Root == queries.NoRoot {
			entries, _ := r.values.Entries(v)
			for _, e := range entries {
				effect = effect.then(header(e.Name, r.texts(e.Value, limits.DeclarationDepth)))
			}
		}
	}
	return effect
}

const attachment = "attachment"

var startsAsGiven = regexp.MustCompile(`^(format|valueOf|parseMediaType)$`)

// makesAttachment reports whether a model says that its call gives that disposition, and no other word.
func makesAttachment(m *queries.Model) bool {
	return m.Kind == queries.Sanitizer && m.Shape.Admits(attachment) && !m.Shape.Admits("inline")
}

// rest stands for text that is not constant.
const rest = "\uFFFD"

// texts returns what a value may begin with. A library's constant is given by its name.
func (r *Responses) texts(v values.Value, depth int) (found []string) {
	v = r.values.Definition(v)
	in := v.Instr()
	text, kind := v.F.Constant(v.V)
	switch {
	case kind != ir.NotConst:
		return []string{text}
	case in.Op == ir.OpExternal:
		return []string{in.Name}
	case depth == 0:
	case in.Op == ir.OpConcat, in.Op == ir.OpBinary && in.Name == "+":
		for _, first := range r.texts(v.Arg(0), depth-1) {
			if second, _ := v.F.Constant(in.Args[min(1, len(in.Args)-1)]); strings.HasPrefix(second, ";") {
				first += ";"
			}
			found = append(found, first+rest)
		}
	case in.Op == ir.OpPhi, in.Op == ir.OpCopy:
		for i := range in.Args {
			found = append(found, r.texts(v.Arg(i), depth/2)...)
		}
	case in.Op == ir.OpParam:
		for _, call := range r.values.Callers(v.F) {
			if arg, ok := call.Passed(v); ok {
				found = append(found, r.texts(arg, depth/4)...)
			} else {
				found = append(found, rest)
			}
		}
	case in.Op == ir.OpCall && (in.Call().Name == attachment || slices.ContainsFunc(r.values.Models(v), makesAttachment)):
		return []string{attachment}
	case in.Op == ir.OpCall && len(in.Args) > ir.FirstArg && startsAsGiven.MatchString(in.Call().Name) && v.Arg(ir.FirstArg).Instr().Kind == ir.String:
		text, _ := v.F.Constant(in.Args[ir.FirstArg])
		if before, _, filled := strings.Cut(text, "%"); filled {
			text = before + rest
		}
		return []string{text}
	case in.Op == ir.OpCall && in.Call().Name == "toString" && in.Args[ir.ThisArg] != ir.None && v.Arg(ir.ThisArg).Instr().Op == ir.OpCall:
		return r.texts(v.Arg(ir.ThisArg), depth-1)
	case in.Op == ir.OpCall && in.Args[ir.ThisArg] != ir.None:
		// MediaType.TEXT_PLAIN.toString(), and ContentDisposition.attachment().filename(name).build().toString()
		if receiver := v.Arg(ir.ThisArg); receiver.Instr().Op == ir.OpExternal && len(in.Args) == ir.FirstArg {
			return []string{receiver.Instr().Name}
		} else if receiver.Instr().Op == ir.OpCall && r.texts(receiver, depth-1)[0] == attachment {
			return []string{attachment}
		}
	}
	if found == nil {
		return []string{rest}
	}
	return found
}
