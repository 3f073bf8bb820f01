package syntax

// #include "runtime.h"
import "C"

import (
	"path"
	"strings"
	"sync"
	"unsafe"

	// These packages compile the runtime and the grammars of runtime.h.
	_ "github.com/smacker/go-tree-sitter"
	_ "github.com/smacker/go-tree-sitter/java"
	_ "github.com/smacker/go-tree-sitter/javascript"
	_ "github.com/smacker/go-tree-sitter/typescript/tsx"
	_ "github.com/smacker/go-tree-sitter/typescript/typescript"
)

// A Language is a grammar with the names of its node kinds and fields.
type Language struct {
	load    func() unsafe.Pointer
	once    sync.Once
	grammar *C.TSLanguage
	kinds   []string
	fields  []string
}

// The bundled grammars.
var (
	Java       = NewLanguage(func() unsafe.Pointer { return unsafe.Pointer(C.tree_sitter_java()) })
	JavaScript = NewLanguage(func() unsafe.Pointer { return unsafe.Pointer(C.tree_sitter_javascript()) })
	TypeScript = NewLanguage(func() unsafe.Pointer { return unsafe.Pointer(C.tree_sitter_typescript()) })
	TSX        = NewLanguage(func() unsafe.Pointer { return unsafe.Pointer(C.tree_sitter_tsx()) })
)

// ForScript returns the grammar for a JavaScript or TypeScript file, by its name.
func ForScript(file string) *Language {
	switch strings.ToLower(path.Ext(file)) {
	case ".ts", ".mts", ".cts":
		return TypeScript
	case ".tsx":
		return TSX
	}
	return JavaScript
}

// NewLanguage wraps a generated parser. load returns its TSLanguage and is
// called on first use. The grammar has at most 255 fields.
func NewLanguage(load func() unsafe.Pointer) *Language {
	return &Language{load: load}
}

func (l *Language) prepare() {
	l.grammar = (*C.TSLanguage)(l.load())
	l.kinds = make([]string, C.ts_language_symbol_count(l.grammar))
	for i := range l.kinds {
		l.kinds[i] = C.GoString(C.ts_language_symbol_name(l.grammar, C.uint16_t(i)))
	}
	l.kinds[0] = "ERROR"
	l.fields = make([]string, C.ts_language_field_count(l.grammar)+1)
	for i := 1; i < len(l.fields); i++ {
		l.fields[i] = C.GoString(C.ts_language_field_name_for_id(l.grammar, C.uint16_t(i)))
	}
}
