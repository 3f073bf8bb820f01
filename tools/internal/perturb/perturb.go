// Package perturb changes a program in ways that must not change its findings.
// It adds no line to a file and removes none.
package perturb

import (
	"fmt"
	"hash/crc32"
	"maps"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/tools/internal/source"
)

// A Variant is a changed program.
type Variant struct {
	source.Tree
	origin map[string]string
}

// Origin returns the path that a file of the variant had before.
func (v Variant) Origin(name string) string {
	if origin, moved := v.origin[name]; moved {
		return origin
	}
	return name
}

// Inverted returns the share of the pairs of source files whose order has changed.
func (v Variant) Inverted() float64 {
	names := slices.DeleteFunc(v.Names(), func(name string) bool { return !source.Runs(name) })
	inverted := 0
	for i, name := range names {
		names[i] = v.Origin(name)
		for _, earlier := range names[:i] {
			if earlier > names[i] {
				inverted++
			}
		}
	}
	return float64(inverted) / float64(max(1, len(names)*(len(names)-1)/2))
}

// Reverse renames files and folders so that they sort the other way round. Those that
// must keep their names stay in order, and the rest turn around the largest of them.
func Reverse(tree source.Tree) Variant {
	l := newLayout(tree)
	for _, siblings := range l.children {
		pivot := -1
		for i, e := range siblings {
			if e.fixed && (pivot < 0 || e.size > siblings[pivot].size) {
				pivot = i
			}
		}
		for i, e := range siblings {
			if e.prefix = fmt.Sprintf("%05d", len(siblings)-i); i < pivot {
				e.prefix = "zz" + e.prefix
			}
		}
	}
	return l.apply()
}

// RenameFolders gives folders names that sort in an arbitrary order.
func RenameFolders(tree source.Tree) Variant {
	l := newLayout(tree)
	for key, e := range l.entries {
		if e.folder {
			e.prefix = fmt.Sprintf("%c_", 'a'+crc32.ChecksumIEEE([]byte(key))%26)
		}
	}
	return l.apply()
}

// Pad adds functions of plain arithmetic, in the program's own languages, before and after its files.
func Pad(tree source.Tree, functions int) Variant {
	const perFile = 500
	names, padded := tree.Names(), maps.Clone(tree)
	hasJava, hasScript := slices.ContainsFunc(names, source.IsJava), slices.ContainsFunc(names, source.IsScript)
	for file := 0; file*perFile < functions; file++ {
		folder := [...]string{"aaa_padding", "zzz_padding"}[file%2]
		extension, head, tail := "js", "", ""
		format := "exports.padding%[1]d = function (a, b) { return (a * %[1]d + b) %% 97; };\n"
		if hasJava && (!hasScript || file%4 < 2) {
			extension, head, tail = "java", fmt.Sprintf("package %s;\nclass Padding%d {\n", folder, file), "}\n"
			format = "static int padding%[1]d(int a, int b) { return (a * %[1]d + b) %% 97; }\n"
		}
		var body strings.Builder
		for i := file * perFile; i < min(functions, (file+1)*perFile); i++ {
			fmt.Fprintf(&body, format, i)
		}
		padded[fmt.Sprintf("%s/Padding%d.%s", folder, file, extension)] = head + body.String() + tail
	}
	return Variant{Tree: padded}
}
