package present

import (
	"bytes"

	"github.com/spoor-sast/spoor/frontends"
	"github.com/spoor-sast/spoor/report"
)

func (b *Builder) summarize() {
	p := b.project
	b.report.Summary = b.count(func(string) bool { return true }, true)
	if p.Share != nil {
		// Every shard's walk skips the same files, so the first answers for those.
		own := b.count(func(file string) bool { return p.Share.Own[file] }, p.Shard == 1)
		b.report.Shard = &report.Shard{Index: p.Shard, Count: p.Shards, Plan: p.Share.Plan, Own: own}
		b.addBorder()
	}
}

func (b *Builder) addBorder() {
	program, s := b.project.Program, b.report.Shard
	border := b.project.Share.BorderOf(program)
	s.Calls, s.Overrides = map[string][]report.Location{}, border.Overrides
	for method, calls := range border.Calls {
		for _, id := range calls {
			f, v := program.At(id)
			s.Calls[method] = append(s.Calls[method], b.position(f.File, f.Instrs[v].Call().NameSpan))
		}
	}
}

// count sums up the selected files that pass a test and, if asked, what the
// walk skipped before any were selected.
func (b *Builder) count(counts func(file string) bool, withWalk bool) report.Summary {
	p := b.project
	s := report.Summary{Partial: map[string]int{}, Skipped: map[string]int{}, SkippedFolders: map[string]int{}}
	for _, f := range p.Program.Files {
		if !f.Part && counts(f.Path) {
			s.Scanned++
			s.Lines += bytes.Count(f.Text, []byte("\n"))
			if len(f.Text) > 0 && !bytes.HasSuffix(f.Text, []byte("\n")) {
				s.Lines++
			}
		}
	}
	partial := map[string]bool{}
	for _, d := range p.Program.Diagnostics {
		if b.files[d.Path] != nil && counts(d.Path) && frontends.Incomplete(d.Cause) && !partial[d.Path] {
			partial[d.Path] = true
			s.Partial[d.Cause]++
		}
	}
	for _, left := range p.Files.Left {
		if _, selected := p.Files.Dropped[left.Path]; selected && !counts(left.Path) || !selected && !withWalk {
			continue
		}
		s.SkippedPaths = append(s.SkippedPaths, report.SkippedPath{Path: b.Path(left.Path), Cause: left.Cause, Folder: left.Folder})
		if left.Folder {
			s.SkippedFolders[left.Cause]++
		} else {
			s.Skipped[left.Cause]++
		}
	}
	return s
}
