package queries

import (
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// bodies returns the functions that a value is, or the methods of some names that its class has in source.
func (h *history) bodies(r ref, methods []string) (found []*ir.Func) {
	choices := h.choices(r)
	for i := 0; i < len(choices) && i < limits.Definitions; i++ {
		choice, in := choices[i], choices[i].instr()
		if in.Op == ir.OpParam && h.soleArgument(choice) != nil {
			choices = append(choices, h.choices(h.soleArgument(choice)[0])...)
			continue
		}
		if in.Op == ir.OpClosure {
			found = append(found, in.Func())
			continue
		}
		class := in.Type
		if owner := choice.f.Outermost().Class; choice.v == ir.This && owner != nil {
			class = owner.Name
		}
		before := len(found)
		for _, name := range h.types.supertypes(class) {
			for _, c := range h.types.prog.ClassesNamed(name) {
				for _, method := range c.Methods {
					if !method.Abstract && globAny(methods, method.Name) {
						found = append(found, method)
					}
				}
			}
			if len(found) > before {
				break
			}
		}
	}
	return found
}

// gives reports whether one of some functions can return a constant that a condition lists, or
// with "always" returns nothing else. It looks into the calls whose results they return.
func (h *history) gives(bodies []*ir.Func, c *condition) bool {
	var some, other bool
	for i := 0; i < len(bodies); i++ {
		for _, v := range returns(bodies[i]) {
			for _, result := range h.choices(ref{bodies[i], v}.arg(0)) {
				in := result.instr()
				text, constant := h.constant(result)
				switch call := in.Call(); {
				case constant && slices.Contains(c.gives, text):
					some = true
				case !constant && (in.Op == ir.OpPhi || in.Op == ir.OpCopy):
				case !constant && call != nil && !call.Construct && call.Target != nil && !call.Target.Abstract && len(bodies) < limits.Definitions:
					if !slices.Contains(bodies, call.Target) {
						bodies = append(bodies, call.Target)
					}
				default:
					other = true
				}
			}
		}
	}
	return some && (!c.always || !other)
}
