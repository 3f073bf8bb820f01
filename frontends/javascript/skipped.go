package javascript

import (
	"fmt"
	"path"
	"strings"
	"sync"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/frontends/javascript/internal/resolve"
	"github.com/spoor-sast/spoor/ir"
)

// skippedFiles tells of the code that was left out although scanned code runs it.
type skippedFiles struct {
	prog     *ir.Program
	causes   map[string]string // by file or folder
	resolver *resolve.Resolver
	reported sync.Map
}

// noteImport is given an import that names no scanned file, and the library that it is taken for.
func (s *skippedFiles) noteImport(from *module, specifier string, mode resolve.Mode, library string) {
	if len(s.causes) == 0 {
		return
	}
	target := s.resolver.Resolve(from.file.Path, specifier, mode).File
	// The files of a skipped folder are not known.
	if place, relative := strings.CutPrefix(library, "./"); relative && target == "" {
		for target = place; s.causes[target] == "" && target != path.Dir(target); {
			target = path.Dir(target)
		}
	}
	if cause := s.causes[target]; cause != "" {
		if _, again := s.reported.LoadOrStore(target, true); !again {
			s.prog.Report(ir.Diagnostic{Cause: batch.CauseImported, Path: target, Message: fmt.Sprintf(
				"scanned code imports this, but it is skipped (%s), so flaws in it are not found; name it as a path to scan it", cause)})
		}
	}
}
