package facts

import (
	"strings"

	"github.com/spoor-sast/spoor/frontends/mini"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/pointsto"
)

// boxed returns the name of the mini-language variable whose address an
// instruction makes.
func (v *View) boxed(id ir.ID) (string, bool) {
	f, value := v.Program.At(id)
	name, ok := strings.CutPrefix(f.Instrs[value].Name, "&")
	return v.Function(f) + "/" + name, ok && f.Instrs[value].Op == ir.OpNew && f.File.Language == ir.Mini
}

func (v *View) addObjects(x string, objects []pointsto.Object, add func(...string)) {
	for _, o := range objects {
		switch {
		case o.Site == 0 && o.Class != nil:
			add(x, "<any "+o.Class.Name+">")
		case o.Site == 0:
			add(x, "<any>")
		default:
			if variable, ok := v.boxed(o.Site); ok {
				add(x, "&"+variable)
			} else {
				add(x, v.Location(o.Site))
			}
		}
	}
}

func valuePointsTo(v *View, at instruction, add func(...string)) {
	if at.Op.Defines() {
		v.addObjects(v.Variable(at.id), v.Points.Objects(at.id), add)
	}
}

func pointsTo(v *View, add func(...string)) {
	for _, f := range v.Program.Funcs {
		for _, named := range f.Names {
			if id := f.IDOf(named.Value); !strings.HasPrefix(named.Name, "&") {
				v.addObjects(v.Variable(id), v.Points.Objects(id), add)
			}
		}
	}
	each(func(v *View, at instruction, add func(...string)) {
		if variable, ok := v.boxed(at.id); ok {
			v.addObjects(variable, v.Points.Objects(at.id, mini.Pointee), add)
		} else if at.Op == ir.OpSet && at.Var().Owner == nil {
			if _, address := v.boxed(at.f.IDOf(at.Args[0])); !address {
				v.addObjects(globalFrame+at.Var().Name, v.Points.Objects(at.f.IDOf(at.Args[0])), add)
			}
		}
	})(v, add)
}
