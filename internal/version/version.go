// Package version names the running build of Spoor.
package version

import (
	"runtime/debug"
	"strings"
)

const (
	module = "github.com/spoor-sast/spoor"

	// Home is the project's address, as reports give it.
	Home = "https://" + module
)

// String returns the semantic version that the Go toolchain stamped on the
// module, whether Spoor is the program or a library of it.
func String() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, m := range append([]*debug.Module{&info.Main}, info.Deps...) {
			if v, stamped := strings.CutPrefix(m.Version, "v"); stamped && m.Path == module {
				return v
			}
		}
	}
	return "0.0.0-dev"
}
