package taint

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/dotted"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// A part is one of a request that cannot hold just anything, or that not just anyone can fill.
type part uint8

const (
	anyPart part = iota
	cookie
	// ownAddress is a header in which a browser names the site or the page that it is on.
	ownAddress
	// document is a body that is parsed into an object, which no form can send.
	document
	// segment is one of a path, which holds no slash.
	segment
)

var (
	readsCookie   = regexp.MustCompile(`^getCookies?$|\.Cookie(Value|Param)$`)
	readsHeader   = regexp.MustCompile(`^(get(Request)?Header(String)?|header|get)$|\.(RequestHeader|HeaderParam)$`)
	rawBody       = regexp.MustCompile(`^$|String$|^byte|MultiValueMap$|Resource$|Stream$|Mono$|Flux$|Optional$`)
	addressHeader = regexp.MustCompile(`(?i)(^|\.)(referr?er|host|origin)$`)
)

// partOf returns the part of a request that a source reads.
func (d *doubter) partOf(source values.Value) part {
	switch in := source.Instr(); in.Op {
	case ir.OpCall:
		header := ""
		if len(in.Args) == ir.FirstArg+1 {
			header, _ = source.F.Constant(in.Args[ir.FirstArg])
			header = cmp.Or(header, source.Arg(ir.FirstArg).Instr().Name)
		}
		return namedPart(in.Call().Name, header)
	case ir.OpParam:
		if source.V == ir.This || int(in.Index) >= len(source.F.Params) {
			break
		}
		param := source.F.Params[in.Index]
		if len(param.Annotations) == 0 && len(d.program.ClassesNamed(param.Type)) > 0 && slices.ContainsFunc(source.F.Annotations, isResourceMethod) {
			return document
		}
		for _, a := range param.Annotations {
			name := cmp.Or(a.Args["value"], a.Args["name"], param.Name)
			switch p := namedPart(a.Name, name); {
			case p != anyPart:
				return p
			case dotted.Last(a.Name) == "RequestBody" && (!rawBody.MatchString(param.Type) || consumesJSON(source.F)):
				return document
			case dotted.Last(a.Name) == "PathVariable" && d.routeHas(source.F, "{"+name+"}"):
				return segment
			}
		}
	default:
	}
	return anyPart
}

func isResourceMethod(a ir.Annotation) bool { return strings.HasSuffix(a.Name, ".ws.rs.POST") }

func consumesJSON(f *ir.Func) bool {
	return slices.ContainsFunc(f.Annotations, func(a ir.Annotation) bool {
		types := strings.ToLower(a.Args["consumes"])
		return strings.Contains(types, "json") && !strings.Contains(types, ",")
	})
}

func namedPart(reader, header string) part {
	switch {
	case readsCookie.MatchString(reader):
		return cookie
	case readsHeader.MatchString(reader) && addressHeader.MatchString(header):
		return ownAddress
	}
	return anyPart
}

func (d *doubter) routeHas(f *ir.Func, placeholder string) bool {
	for _, route := range d.access.urls().Routes(f) {
		if strings.Contains(route.Path, placeholder) {
			return true
		}
	}
	return false
}

// ofPart returns the doubts of a way for the part of the request that it starts at.
func (d *doubter) ofPart(l leg, source *Source, q *question) Doubts {
	cwe := q.rule.CWE
	switch p := d.partOf(d.valueAt(source.At)); {
	case p == segment:
		return q.of(Segment, l.joined && (cwe == cwePath || cwe == cweRedirect))
	case l.shown:
	case cwe == cweRedirect:
		return q.of(Unsent, p != anyPart)
	case cwe == cweScripting:
		// A neighbouring domain can plant a cookie, so one that is printed where it is read is still worth its one edit.
		return q.of(Unsent, p == document || p == cookie && l.file == nil)
	}
	return 0
}

var privateState = regexp.MustCompile(`(?i)session|scoped`)

// isPrivate reports whether a global cell is read only in the requests of the user who wrote it.
func (d *doubter) isPrivate(cell int32) bool {
	return privateState.MatchString(d.Graph.CellName(d.placeAt(cell).Var))
}

// joins reports whether an arc makes the data a part of a longer text. In a path, that text must go on in the same segment.
func (d *doubter) joins(a *arc, cwe int) bool {
	if cwe == cweScripting || cwe == cweForgery {
		return false // no doubt of these asks, and the answer would double the legs
	}
	if a.kind != Moved || d.Graph.Steps[a.via].Widens() {
		return a.kind == Through && cwe != cwePath && cwe != cweRedirect && cwe != cwePattern && cwe != cweReflection
	}
	step := &d.Graph.Steps[a.via]
	at := d.valueAt(step.At)
	in := at.Instr()
	if in.Op != ir.OpConcat && in.Op != ir.OpBinary {
		m := d.tags[step.Tag].model
		return cwe != cwePath && m != nil && m.Joins != queries.NoJoining
	}
	i := slices.IndexFunc(in.Args, func(arg ir.Value) bool { return at.F.IDOf(arg) == ir.ID(step.From) })
	if cwe != cwePath || i < 0 || i+1 == len(in.Args) {
		return cwe != cwePath
	}
	next, _ := at.F.Constant(in.Args[i+1])
	return next != "" && next[0] != '/' && next[0] != '\\'
}

var choiceName = regexp.MustCompile(`(?i)regex|pattern|separator|class_?name|driver|provider`)

// namedAsChoice reports whether a vertex's variable or field is named as a pattern or a class is.
func (d *doubter) namedAsChoice(vertex int32) bool {
	place := d.placeAt(vertex)
	names := d.names(place.Path)
	if int(place.Var) < d.program.Size() {
		v := d.valueAt(ir.ID(place.Var))
		names = append(names, v.F.NameOf(v.V))
	}
	return slices.ContainsFunc(names, choiceName.MatchString)
}
