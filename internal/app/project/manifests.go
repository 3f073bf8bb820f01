package project

import (
	"path/filepath"
	"slices"

	"github.com/spoor-sast/spoor/frontends"
	"github.com/spoor-sast/spoor/internal/manifest"
	"github.com/spoor-sast/spoor/ir"
)

// openManifests gives the program the build files of its modules. Those above the root count
// too, since a folder that is scanned alone is still built with them.
func (p *Project) openManifests() {
	program, reported := p.Program, slices.Clone(p.Program.Diagnostics)
	program.Manifests = manifest.Open(p.Repository, p.Prefix(), func(problem manifest.Problem) {
		file, err := filepath.Rel(p.Root, filepath.Join(p.Repository, filepath.FromSlash(problem.Path)))
		file = filepath.ToSlash(file)
		if err == nil && !slices.ContainsFunc(reported, func(d ir.Diagnostic) bool { return d.Path == file }) {
			program.Report(ir.Diagnostic{Cause: frontends.CauseVersions, Path: file, Line: problem.Line, Message: problem.Message})
		}
	})
	for _, f := range program.Files {
		program.Manifests.Add(f.Language.Ecosystem(), f.Path)
	}
}
