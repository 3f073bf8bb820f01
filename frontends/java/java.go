// Package java lowers Java source to the IR, resolving names and types from the
// source and from a table of library signatures.
package java

import (
	"context"
	"slices"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/ir"
)

// Facts is what the configuration says about classes that have no source.
// Names are qualified with dots. The methods are called concurrently.
type Facts interface {
	// HasClass reports whether any model or type fact names the class.
	HasClass(class string) bool
	// Supertypes returns the direct supertypes that are declared for the class.
	Supertypes(class string) []string
	// ReturnType returns the declared result type of the class's own method, or "".
	ReturnType(class, method string) string
}

// Lower adds the classes of the files to prog and gives each file its functions,
// in SSA form. facts may be nil. The only error is that of ctx.
//
// Each phase needs the one before to be complete for every file. Parsing, signatures and
// bodies run in parallel. The phases between them follow references from file to file,
// and are short enough to run on one goroutine.
func Lower(ctx context.Context, prog *ir.Program, files []*ir.File, opts batch.Options, facts Facts) error {
	w := newWorld(prog, facts)
	byFile := make([]*unit, len(files))
	err := opts.Each(ctx, prog, files, func(i int, f *ir.File) {
		if tree := parse(ctx, prog, f, opts); tree != nil {
			byFile[i] = w.newUnit(f, tree.Root())
		}
	})
	if err != nil {
		return err
	}
	units := slices.DeleteFunc(slices.Clone(byFile), func(u *unit) bool { return u == nil })
	inTurn := func(work func(*class)) {
		for _, u := range units {
			u.eachClass(work)
		}
	}
	inParallel := func(work func(*unit)) error {
		return opts.Each(ctx, prog, files, func(i int, _ *ir.File) {
			if byFile[i] != nil {
				work(byFile[i])
			}
		})
	}

	w.index(units)
	inTurn(func(c *class) { c.direct() })
	w.readLombokConfigs(units, opts)
	inTurn((*class).declareBuilders)
	if err := inParallel(func(u *unit) { u.eachClass((*class).declareMembers) }); err != nil {
		return err
	}
	inTurn((*class).completeMembers)
	inTurn((*class).resolveConstants)
	w.readMappers(units, opts)
	w.readDescriptors(opts)
	w.indexMembers(units)
	return inParallel((*unit).lower)
}

func (u *unit) eachClass(work func(*class)) {
	for _, c := range u.classes {
		batch.Guard(u.world.prog, u.file, c.node.Start(), func() { work(c) })
	}
}

func (c *class) resolveConstants() {
	for _, f := range c.fieldList {
		f.resolveConstant()
	}
}

func (u *unit) lower() {
	l := newLowerer(u)
	u.eachClass(l.lowerClass)
	l.release()
	u.eachClass((*class).dropSyntax)
	ir.Finish(u.file)
}
