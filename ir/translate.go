package ir

import "sync"

// Replace gives a file another path and text, as when it stands for a template and its translation in
// turn. moved gives the new place of each span of its functions; that of its classes is not changed.
func (f *File) Replace(path string, text []byte, moved func(Span) Span) {
	f.Path, f.Text, f.once, f.lines = path, text, sync.Once{}, nil
	for _, g := range f.Funcs {
		g.Move(moved)
	}
}

// Move gives each span of a finished function a new place.
func (f *Func) Move(moved func(Span) Span) {
	f.Span = moved(f.Span)
	for i := range f.Dead {
		f.Dead[i] = moved(f.Dead[i])
	}
	for i := range f.Instrs {
		in := &f.Instrs[i]
		in.Span = moved(in.Span)
		// Instructions may share the description of a call, and descriptions their spans.
		if shared := in.Call(); shared != nil {
			c := *shared
			c.NameSpan, c.ArgSpans, in.ref = moved(c.NameSpan), make([]Span, len(c.ArgSpans)), &c
			for j, s := range shared.ArgSpans {
				c.ArgSpans[j] = moved(s)
			}
		}
	}
}
