// Package syntax parses source text with tree-sitter and hands back the tree
// as flat Go arrays, so that walking it makes no cgo call and no allocation.
package syntax

// #include <stdlib.h>
// #include <time.h>
// #include "flatten.h"
import "C"

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"
	"unsafe"

	"github.com/spoor-sast/spoor/internal/limits"
)

// A LimitError says that a file was refused because it is past a limit.
type LimitError struct {
	Limit  Limit
	Offset int // where the limit was passed, or 0 if it has no one place
	reason string
}

func (e *LimitError) Error() string { return e.reason }

// A Limit is one of the resources that parsing a file may run out of.
type Limit int

// The limits.
const (
	Depth Limit = iota
	Memory
	Time
)

type allowance struct {
	memory int
	time   time.Duration
}

// Parse parses UTF-8 text, which must not change while the tree or any string
// taken from it is in use. Syntax errors are part of the tree: the error is a
// *LimitError or that of ctx. Parse is safe for concurrent use, and reuses
// the parser's memory from call to call.
func Parse(ctx context.Context, lang *Language, src []byte) (*Tree, error) {
	return parse(ctx, lang, src, allowance{memory: limits.ParseMemory, time: limits.ParseTime})
}

func parse(ctx context.Context, lang *Language, src []byte, lim allowance) (*Tree, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if len(src) > math.MaxInt32 {
		return nil, memoryError(lim)
	}
	lang.once.Do(lang.prepare)
	var moved shifts
	if lang == Java {
		src, moved = translateEscapes(src)
	}
	p, _ := parsers.Get().(*parser)
	timer := afterWork(lim.time, p.stop)
	detach := context.AfterFunc(ctx, p.stop)
	status := C.flat_parse(p.c, lang.grammar, (*C.char)(unsafe.Pointer(unsafe.SliceData(src))),
		C.uint32_t(len(src)), limits.SyntaxDepth, C.size_t(lim.memory))
	inTime, live := timer.Stop(), detach()
	defer func() {
		C.flat_reset(p.c)
		// A stop that is still on its way must not end another file's parse.
		if inTime && live && status != C.FLAT_STOPPED {
			p.c.stop = 0
			parsers.Put(p)
		}
		runtime.KeepAlive(p)
	}()

	switch {
	case status == C.FLAT_OK:
		return &Tree{
			lang:     lang,
			moved:    moved,
			text:     unsafe.String(unsafe.SliceData(src), len(src)),
			nodes:    slices.Clone(unsafe.Slice((*node)(unsafe.Pointer(p.c.nodes)), p.c.node_count)),
			comments: append([]Span(nil), unsafe.Slice((*Span)(unsafe.Pointer(p.c.comments)), p.c.comment_count)...),
		}, nil
	case status == C.FLAT_TOO_DEEP:
		return nil, &LimitError{Depth, moved.original(uint32(p.c.deepest)), fmt.Sprintf("syntax is nested more than %d levels deep", limits.SyntaxDepth)}
	case status == C.FLAT_BAD_GRAMMAR:
		return nil, errors.New("the grammar was generated for another version of tree-sitter")
	case !live:
		return nil, ctx.Err()
	case !inTime:
		return nil, &LimitError{Time, 0, fmt.Sprintf("parsing takes more than %v", lim.time)}
	default:
		return nil, memoryError(lim)
	}
}

func memoryError(lim allowance) error {
	return &LimitError{Memory, 0, fmt.Sprintf("parsing needs more than %d MiB of memory", lim.memory>>20)}
}

// A workTimer counts only the time in which the process runs, so that a pause or a busy machine costs no file.
type workTimer struct {
	mu             sync.Mutex
	timer          *time.Timer
	fired, stopped bool
}

// afterWork calls f once so much time has passed, and the process has had as much of the processors'.
func afterWork(limit time.Duration, f func()) *workTimer {
	t, start := &workTimer{}, C.clock()
	t.mu.Lock()
	defer t.mu.Unlock()
	t.timer = time.AfterFunc(limit, func() {
		t.mu.Lock()
		defer t.mu.Unlock()
		switch used := time.Duration(C.clock()-start) * (time.Second / C.CLOCKS_PER_SEC); {
		case t.stopped:
		case used < limit:
			t.timer.Reset(limit - used)
		default:
			t.fired = true
			f()
		}
	})
	return t
}

// Stop reports whether it came before the call.
func (t *workTimer) Stop() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.stopped = true
	t.timer.Stop()
	return !t.fired
}

// A parser owns the C memory that one parse at a time works in.
type parser struct{ c *C.flat_parser }

var (
	installArena sync.Once
	parsers      = sync.Pool{New: func() any { return newParser() }}
)

func newParser() *parser {
	installArena.Do(func() { C.arena_install() })
	p := &parser{c: (*C.flat_parser)(C.calloc(1, C.sizeof_flat_parser))}
	runtime.AddCleanup(p, func(c *C.flat_parser) { C.flat_delete(c) }, p.c)
	return p
}

func (p *parser) stop() {
	atomic.StoreUintptr((*uintptr)(unsafe.Pointer(&p.c.stop)), 1)
	runtime.KeepAlive(p)
}
