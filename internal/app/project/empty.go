package project

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
)

// RequireFiles returns an error that gives the causes if Load found nothing to
// scan. A shard may be empty as long as the scan that it is part of is not.
func (p *Project) RequireFiles() error {
	if p.Files.Scanned > 0 || p.Share != nil && len(p.Share.All) > len(p.Share.Files) {
		return nil
	}
	message := "no file to scan in " + cmp.Or(strings.Join(p.Paths, ", "), p.Root)
	if len(p.Files.Skipped) == 0 {
		return errors.New(message + ": Spoor reads Java, JavaScript, TypeScript and .tnt files")
	}
	var causes []string
	for _, skip := range p.Files.Skipped {
		causes = append(causes, fmt.Sprintf("%s: %d", skip.Cause, skip.Files+skip.Folders))
	}
	message += ": everything was skipped (" + strings.Join(causes, ", ") + ")"
	const shown = 10
	for _, d := range p.Program.Diagnostics[:min(len(p.Program.Diagnostics), shown)] {
		message += fmt.Sprintf("\n  %q: %s", d.Path, d.Message)
	}
	return errors.New(message)
}
