package project

import (
	"bytes"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/frontends"
	"github.com/spoor-sast/spoor/ir"
)

// A Version is what a load read, without the program that it made of it.
type Version struct {
	repository string
	// Texts has the scanned files, and consulted the others that have a say. All go by paths from the repository.
	Texts     map[string][]byte
	languages map[string][]ir.Language
	consulted []string
}

// Version returns what the project has read, and what its analysis may read.
func (p *Project) Version() *Version {
	v := &Version{repository: p.Repository, Texts: map[string][]byte{}, languages: map[string][]ir.Language{}, consulted: p.Program.Manifests.Consulted()}
	if p.earlier != nil {
		v.consulted = append(v.consulted, p.earlier.buildFiles...)
	}
	prefix := p.Prefix()
	for _, f := range p.Program.Files {
		name := path.Join(prefix, f.Path)
		v.Texts[name], v.languages[name] = f.Text, frontends.LanguagesIn(f)
	}
	for _, file := range p.Files.Consulted {
		// These only choose the files to scan.
		if names := strings.Split(file, "/"); !slices.Contains(names, ".git") && !slices.Contains(names, ".gitignore") {
			v.consulted = append(v.consulted, path.Join(prefix, file))
		}
	}
	return v
}

// Same reports whether the analysis has the same input in both versions, and so the same findings.
func (v *Version) Same(w *Version) bool {
	return maps.EqualFunc(v.Texts, w.Texts, bytes.Equal) && !v.sideFilesDiffer(w.repository, w.consulted)
}

// sideFilesDiffer reports whether a file that was consulted, or one of some more, is different in another repository.
func (v *Version) sideFilesDiffer(repository string, more []string) bool {
	return slices.ContainsFunc(slices.Compact(slices.Sorted(slices.Values(slices.Concat(v.consulted, more)))), func(file string) bool {
		a, errA := frontends.ReadSideFile(v.repository, file)
		b, errB := frontends.ReadSideFile(repository, file)
		return !bytes.Equal(a, b) || (errA == nil) != (errB == nil)
	})
}

// languagesThatDiffer returns those in which the version's files are not some others, which lie under prefix.
func (v *Version) languagesThatDiffer(prefix string, files []*ir.File) (languages []ir.Language) {
	same := map[string]bool{}
	for _, f := range files {
		name := path.Join(prefix, f.Path)
		if text, ok := v.Texts[name]; ok && bytes.Equal(text, f.Text) {
			same[name] = true
		} else {
			languages = append(languages, frontends.LanguagesIn(f)...)
		}
	}
	for name, in := range v.languages {
		if !same[name] {
			languages = append(languages, in...)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(languages)))
}
