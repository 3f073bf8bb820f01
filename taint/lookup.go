package taint

import (
	"regexp"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// A call without a body or a model shows only its name, what it is called on and what becomes of its result.
var (
	// converts matches the functions that make their result of their arguments.
	converts = regexp.MustCompile(`(?i:pars|decod|encod|decrypt|serial|marshal|conver|transform|format|render|normali|sanit|clean|escape|replace|trim|split|join|` +
		`concat|merge|copy|clone|assign|extend|wrap|build|resolve|valid|extract|zip|inflate|json|yaml|xml|string|text|bytes|stream|reader|buffer|body)|` +
		`^(new|to|as|from|of|with|add|append|put|set|map|pick|omit|read(Value|Tree))([A-Z_]|$)`)
	// asks matches those that answer from what their object holds, or from another program.
	asks = regexp.MustCompile(`^(get|find|load|fetch|query|select|lookup|search|list|retrieve|count|create|update|upsert|insert|save|delete|remove|` +
		`send|post|request|invoke|execute|generate|login|auth[a-z]*|mutate|use|first|presigned)([A-Z_]|$)`)
	getsProperty = regexp.MustCompile(`^get[A-Z]`)
	// vouches matches those that make a token, or open one that only the holder of a key can have made.
	vouches = regexp.MustCompile(`^(sign|verify|unseal|jwtVerify|jwtDecrypt)(Async|Token|IdToken|Data)?$`)
)

// verb says which of those a name matches.
type verb struct{ converts, asks, vouches bool }

func (a *Analysis) verbOf(name string) verb {
	v, known := a.verbs[name]
	if !known {
		v = verb{converts.MatchString(name), asks.MatchString(name), vouches.MatchString(name)}
		a.verbs[name] = v
	}
	return v
}

// looksUp reports whether the arguments of a call without a body or a model are more likely a key or a request than
// the stuff of its result:
//
//	shelf.getCover(id)        // an object is asked
//	(await lookup(id)).path   // the result is a record
func (e *expander) looksUp(v ir.Value) bool {
	in := &e.f.Instrs[v]
	call := in.Call()
	if len(in.Args) == ir.FirstArg || call.Construct || e.verbOf(call.Name).converts {
		return false
	}
	name := e.verbOf(call.Name)
	asked, record := name.asks, e.framework.values.IsRecord(values.Value{F: e.f, V: v})
	record = record || asked && e.getterFollows(v)
	return name.vouches || asked && record || (asked || record) && e.isObject(in.Args[ir.ThisArg])
}

// isObject reports whether a receiver is more than a module, or one of its exports.
func (e *expander) isObject(v ir.Value) bool {
	if v == ir.None {
		return false
	}
	receiver := e.framework.values.Local(values.Value{F: e.f, V: v})
	if receiver.Instr().Op == ir.OpLoad {
		receiver = receiver.Arg(0)
	}
	return receiver.Instr().Op != ir.OpExternal
}

// getterFollows reports whether the next thing that happens to a result is that a property is got from it.
func (e *expander) getterFollows(v ir.Value) bool {
	for _, in := range e.f.Instrs[v+1 : min(len(e.f.Instrs), int(v)+limits.Definitions)] {
		if in.Op == ir.OpCall && in.Args[ir.ThisArg] == v {
			return len(in.Args) == ir.FirstArg && getsProperty.MatchString(in.Call().Name) && !e.verbOf(in.Call().Name).converts
		}
	}
	return false
}
