package ir

import (
	"bytes"
	"slices"
	"sort"
	"sync"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/spoor-sast/spoor/internal/manifest"
)

// Span is a range of bytes in File.Text.
type Span struct{ Start, End uint32 }

// File is one source file.
type File struct {
	Path     string // relative to the scan root, with forward slashes
	Language Language
	Text     []byte  // UTF-8 without a byte-order mark; lines end in LF or CRLF
	Funcs    []*Func // a function comes before those written in it
	// Entry says that users of the package can import the file, so what it exports is
	// public API.
	Entry bool
	// Programs numbers, in order, those of the scanned programs that the file is part of. If it is
	// empty, the file may be part of any.
	Programs []int32
	// Template names the engine, if the file is a template, a component or a page. Its code in
	// another language or for another program is a second File with the same path, which has Part set.
	Template string
	Part     bool

	once  sync.Once
	lines []uint32
}

// RunsWith reports whether two files may be parts of one program, and so share objects.
func (f *File) RunsWith(other *File) bool {
	return len(f.Programs) == 0 || len(other.Programs) == 0 || slices.ContainsFunc(f.Programs, func(id int32) bool {
		_, shared := slices.BinarySearch(other.Programs, id)
		return shared
	})
}

// Position returns the line and column of a byte offset. Both count from 1, and the
// column counts UTF-16 units.
func (f *File) Position(offset uint32) (line, column int) {
	offset = min(offset, uint32(len(f.Text)))
	starts := f.lineStarts()
	line = sort.Search(len(starts), func(i int) bool { return starts[i] > offset })
	column = 1
	for rest := f.Text[starts[line-1]:offset]; len(rest) > 0; {
		r, size := utf8.DecodeRune(rest)
		column += utf16.RuneLen(r)
		rest = rest[size:]
	}
	return line, column
}

// Line returns the span of a line without its ending, or an empty span if there is no
// such line.
func (f *File) Line(line int) Span {
	starts := f.lineStarts()
	if line < 1 || line > len(starts) {
		return Span{}
	}
	start, end := starts[line-1], uint32(len(f.Text))
	if line < len(starts) {
		end = starts[line]
	}
	return Span{start, start + uint32(len(bytes.TrimRight(f.Text[start:end], "\r\n")))}
}

// Source returns the text of a span.
func (f *File) Source(s Span) string {
	end := min(s.End, uint32(len(f.Text)))
	return string(f.Text[min(s.Start, end):end])
}

func (f *File) lineStarts() []uint32 {
	f.once.Do(func() {
		f.lines = append(make([]uint32, 0, bytes.Count(f.Text, []byte{'\n'})+1), 0)
		for i, c := range f.Text {
			if c == '\n' {
				f.lines = append(f.lines, uint32(i+1))
			}
		}
	})
	return f.lines
}

// Ecosystem returns the space in which a language's libraries are named, or "" if it has none.
func (l Language) Ecosystem() manifest.Ecosystem {
	switch l {
	case Java:
		return manifest.Maven
	case JavaScript:
		return manifest.NPM
	}
	return ""
}
