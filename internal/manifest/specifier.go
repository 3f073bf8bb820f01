package manifest

import (
	"path"
	"strings"
)

// SplitPackage cuts an npm specifier such as "@scope/name/sub" into "@scope/name" and "/sub".
func SplitPackage(specifier string) (name, rest string) {
	start := 0
	if strings.HasPrefix(specifier, "@") {
		start = strings.IndexByte(specifier, '/') + 1
	}
	if i := strings.IndexByte(specifier[start:], '/'); i >= 0 {
		return specifier[:start+i], specifier[start+i:]
	}
	return specifier, ""
}

// ModuleName gives all spellings of a library's module one name: "node:fs" is "fs", and
// "lodash/merge.js" is "lodash/merge". A relative specifier stays as it is.
func ModuleName(specifier string) string {
	if strings.HasPrefix(specifier, ".") {
		return specifier
	}
	name, rest := SplitPackage(strings.TrimPrefix(specifier, "node:"))
	if ext := path.Ext(rest); ext == ".js" || ext == ".mjs" || ext == ".cjs" {
		rest = strings.TrimSuffix(rest, ext)
	}
	return name + strings.TrimSuffix(strings.TrimSuffix(rest, "/index"), "/")
}
