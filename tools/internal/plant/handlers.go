package plant

import (
	"regexp"
	"slices"

	"github.com/spoor-sast/spoor/tools/internal/source"
)

// A handler is a function that is given a request.
type handler struct {
	*source.Function
	// input is an expression for a value of the request.
	input string
	// parameter is what the handler must declare for input, or "".
	parameter string
	// registered is set if a framework calls it without any code naming it.
	registered bool
}

var (
	springMapping  = regexp.MustCompile(`@(Get|Post|Put|Patch|Delete|Request)Mapping\b`)
	jaxrsMapping   = regexp.MustCompile(`@(GET|POST|PUT|PATCH|DELETE)\b`)
	jaxrsImport    = regexp.MustCompile(`import (\w+\.ws\.rs)\.`)
	servletMethod  = regexp.MustCompile(`^(do(Get|Post|Put|Delete|Head|Options|Filter)|service)$`)
	servletRequest = regexp.MustCompile(`\b(?:Http)?ServletRequest\s+(\w+)$`)

	expressRequest  = regexp.MustCompile(`^(_?req|_?request|_)\s*(:|$)`)
	expressResponse = regexp.MustCompile(`^_?(res|response)\s*(:|$)`)
	koaContext      = regexp.MustCompile(`^ctx\s*(:|$)`)
	koaNext         = regexp.MustCompile(`^next\s*(:|$)`)
	koaRouter       = regexp.MustCompile(`(?i)(router|app|api)\.(get|post|put|patch|delete|all|use)$`)
)

func handlersOf(file *source.File) []handler {
	recognise := scriptHandler
	if source.IsJava(file.Name) {
		recognise = javaHandler
	}
	var handlers []handler
	for _, fn := range file.Functions {
		if h := recognise(fn); h.input != "" && fn.Body > 0 {
			handlers = append(handlers, h)
		}
	}
	return handlers
}

func javaHandler(fn *source.Function) handler {
	h := handler{Function: fn, registered: true}
	spring := springMapping.MatchString(fn.Head)
	if spring || servletMethod.MatchString(fn.Name) {
		for _, param := range fn.Params.Items {
			if m := servletRequest.FindStringSubmatch(param); m != nil {
				h.input = m[1] + `.getParameter("planted")`
				return h
			}
		}
	}
	if spring {
		h.input, h.parameter = "planted", `@org.springframework.web.bind.annotation.RequestParam("planted") String planted`
	} else if jaxrsMapping.MatchString(fn.Head) {
		if m := jaxrsImport.FindStringSubmatch(fn.File.Code); m != nil {
			h.input, h.parameter = "planted", "@"+m[1]+`.QueryParam("planted") String planted`
		}
	}
	return h
}

func scriptHandler(fn *source.Function) handler {
	h, params := handler{Function: fn}, fn.Params.Items
	switch {
	case len(params) > 1 && expressRequest.MatchString(params[0]) && expressResponse.MatchString(params[1]):
		h.input = identifier.FindString(params[0]) + ".query.planted"
	case len(params) > 0 && koaContext.MatchString(params[0]) && (len(params) == 2 && koaNext.MatchString(params[1]) || routed(fn)):
		h.input = "ctx.query.planted"
	}
	return h
}

// routed reports whether the innermost call around the function is a router's.
func routed(fn *source.Function) bool {
	for _, call := range slices.Backward(fn.File.Calls) {
		if call.Args.Open < fn.Params.Open && fn.End <= call.Args.Close {
			return koaRouter.MatchString(call.Receiver + "." + call.Name)
		}
	}
	return false
}

func (h handler) declare(changes edits) {
	if h.parameter != "" {
		changes.extend(h.File, h.Params, h.parameter)
	}
}
