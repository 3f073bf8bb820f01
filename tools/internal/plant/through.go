package plant

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/tools/internal/source"
)

// libraryName matches the names that a call may share with a library's method.
var libraryName = regexp.MustCompile(`^(get|set|has|add|put|delete|remove|clear|push|pop|shift|map|filter|find|findOne|findAll|findByPk|` +
	`forEach|some|every|reduce|sort|slice|splice|concat|join|split|includes|contains|indexOf|keys|values|entries|assign|replace|match|test|trim|` +
	`parse|stringify|format|toString|toJSON|equals|then|catch|resolve|reject|all|call|apply|bind|on|once|emit|send|json|status|end|write|read|` +
	`render|redirect|next|log|info|warn|error|debug|save|create|update|destroy|count|list|page|query|exec|run|close|fetch|require|constructor)$`)

// ThroughCalls returns the program with a source in every handler that calls a
// function of the application, and the sink at the start of that function. The
// value travels as an extra last argument. No function gets two sinks, so a
// finding stands for one handler.
func (a *Application) ThroughCalls() (source.Tree, []Flaw) {
	named := map[string][]*source.Function{}
	for _, file := range a.files {
		for _, fn := range file.Functions {
			named[fn.Name] = append(named[fn.Name], fn)
		}
	}
	for _, h := range a.handlers {
		delete(named, h.Name)
	}

	var flaws []Flaw
	changes := edits{}
	for _, h := range a.handlers {
		for _, call := range h.File.Calls {
			if call.Args.Open < h.Body || call.Args.Close > h.End {
				continue
			}
			declarations := named[call.Name]
			callee := a.callee(h.File, call, declarations)
			if callee == nil {
				continue
			}
			delete(named, call.Name)
			h.declare(changes)
			for _, fn := range declarations {
				changes.extend(fn.File, fn.Params, parameterIn(fn.File.Name))
			}
			if source.IsJava(callee.File.Name) {
				a.extendOtherCalls(changes, call)
			}
			omitted := strings.Repeat("undefined, ", arity(callee)-len(call.Args.Items))
			from := changes.extend(h.File, call.Args, omitted+h.input)
			flaws = append(flaws, Flaw{Place{h.File.Name, h.File.Line(h.Body)}, from, changes.sink(callee, "planted"), callee.Name, a.doubt(h)})
			break
		}
	}
	return changes.apply(a.tree), flaws
}

// arity leaves out TypeScript's declaration of "this", which takes no argument.
func arity(fn *source.Function) int {
	if params := fn.Params.Items; len(params) > 0 && holds(params[0], `^this\s*:`) {
		return len(params) - 1
	}
	return len(fn.Params.Items)
}

func parameterIn(file string) string {
	switch {
	case source.IsJava(file):
		return "String planted"
	case strings.Contains(path.Ext(file), "ts"):
		return "planted?: any"
	}
	return "planted"
}

func (a *Application) extendOtherCalls(changes edits, planted *source.Call) {
	for _, file := range a.files {
		for _, call := range file.Calls {
			if call != planted && call.Name == planted.Name && len(call.Args.Items) == len(planted.Args.Items) && source.IsJava(file.Name) {
				changes.extend(file, call.Args, `""`)
			}
		}
	}
}

// callee returns the one definition among the declarations, if the text shows
// that the call reaches it and that it can take one more argument.
func (a *Application) callee(from *source.File, call *source.Call, declarations []*source.Function) *source.Function {
	definitions := slices.DeleteFunc(slices.Clone(declarations), func(fn *source.Function) bool { return fn.Body == 0 })
	if len(definitions) != 1 || libraryName.MatchString(call.Name) {
		return nil
	}
	fn := definitions[0]
	spreads := slices.ContainsFunc(slices.Concat(fn.Params.Items, call.Args.Items), func(item string) bool {
		return strings.HasPrefix(item, "...") || source.IsJava(from.Name) && strings.Contains(item, "...")
	})
	switch java := source.IsJava(from.Name); {
	case spreads, java != source.IsJava(fn.File.Name), len(call.Args.Items) > arity(fn):
		return nil
	case java && a.javaReaches(from, call, fn, declarations), !java && scriptReaches(from, call, fn):
		return fn
	}
	return nil
}

// javaReaches compares the receiver's declared type with the classes that declare the method.
func (a *Application) javaReaches(from *source.File, call *source.Call, fn *source.Function, declarations []*source.Function) bool {
	if len(declarations) == 1 && strings.Contains(fn.Head, "@Override") ||
		slices.ContainsFunc(declarations, func(d *source.Function) bool { return len(d.Params.Items) != len(call.Args.Items) }) ||
		slices.ContainsFunc(a.files, func(f *source.File) bool { return strings.Contains(f.Code, "::"+call.Name) }) {
		return false
	}
	receiver := strings.TrimPrefix(call.Receiver, "this.")
	return slices.ContainsFunc(declarations, func(d *source.Function) bool {
		class := stem(d.File.Name)
		if d != fn && !holds(fn.File.Code, `\b(implements|extends)\b[^{]*\b`+class+`\b`) {
			return false
		}
		if receiver == "" || receiver == "this" || receiver == "super" {
			return d.File == from || holds(from.Code, `\bextends\s+`+class+`\b`)
		}
		return receiver == class || holds(from.Code, `\b`+class+`(<[^;()]*>)?\s+`+regexp.QuoteMeta(receiver)+`\b`)
	})
}

// scriptReaches asks for a plain name to be local or imported from the
// application, and for a receiver to be named like the function's owner or file.
func scriptReaches(from *source.File, call *source.Call, fn *source.Function) bool {
	name := regexp.QuoteMeta(call.Name)
	free := holds(fn.Head, `\b(function|const|let|var)[\s*]+`+name+`\b`)
	switch call.Receiver {
	case "?":
		return false
	case "this":
		return !free && fn.File == from
	case "":
		imported := `\b` + name + `\b[^;()'"]*(\bfrom\s*|=\s*require\()['"](\.|~/|@/|@(server|shared)/)`
		return free && fn.File == from || fn.File != from && holds(from.Text, imported)
	}
	owner := strings.ToLower(call.Receiver[strings.LastIndexByte(call.Receiver, '.')+1:])
	owner = regexp.QuoteMeta(strings.TrimSuffix(strings.TrimSuffix(owner, "service"), "s"))
	return owner != "" && (holds(strings.ReplaceAll(fn.File.Name, "-", ""), `(?i)\b`+owner+`s?\b`) ||
		holds(fn.Head, `(?i)\b`+owner+`s?\.`+name) ||
		!free && holds(fn.File.Code, `(?im)^(export )?(default )?(class|const) `+owner+`(s|service)?\b( = \{|[^=\n]*$)`))
}

func holds(text, pattern string) bool { return regexp.MustCompile(pattern).MatchString(text) }

func stem(file string) string { return strings.TrimSuffix(path.Base(file), path.Ext(file)) }
