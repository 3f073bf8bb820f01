package frontends

import (
	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/ir"
)

// dropDamaged empties the functions that a panic left half built, so that the
// later stages need not expect any. They stay declared, as calls refer to them.
func (l *loader) dropDamaged(files []*ir.File) {
	panicked := map[string]bool{}
	for _, d := range l.prog.Diagnostics {
		panicked[d.Path] = panicked[d.Path] || d.Cause == batch.CausePanic
	}
	for _, file := range files {
		if !panicked[file.Path] {
			continue
		}
		emptied := &ir.File{Path: file.Path, Language: file.Language}
		for _, f := range file.Funcs {
			if !intact(f) {
				f.Params, f.Rests, f.Captures, f.Names, f.Instrs, f.Blocks = nil, nil, nil, nil, nil, nil
				ir.Build(f)
				emptied.Funcs = append(emptied.Funcs, f)
			}
		}
		ir.Finish(emptied)
	}
}

func intact(f *ir.Func) (ok bool) {
	defer func() { ok = recover() == nil && ok }()
	return len(f.Blocks) > 0 && ir.Verify(f) == nil
}
