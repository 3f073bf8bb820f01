package mini

// const void *tree_sitter_tnt(void);
import "C"

import (
	"unsafe"

	"github.com/spoor-sast/spoor/frontends/internal/syntax"
)

// Grammar is the parser that parser.c holds.
var Grammar = syntax.NewLanguage(func() unsafe.Pointer { return C.tree_sitter_tnt() })
