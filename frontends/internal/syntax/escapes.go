package syntax

import (
	"bytes"
	"sort"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"
)

// A shift says that text from an offset on lay further along in the file.
type shift struct{ from, by uint32 }

type shifts []shift

func (s shifts) original(offset uint32) int {
	i := sort.Search(len(s), func(i int) bool { return s[i].from > offset })
	if i == 0 {
		return int(offset)
	}
	return int(offset + s[i-1].by)
}

// translateEscapes replaces \uXXXX as a Java compiler does before it reads any
// token: an escape may spell a name or a quote, or end a comment. NUL and lone
// surrogates stay escaped, since the parser cannot take them as characters.
func translateEscapes(src []byte) ([]byte, shifts) {
	if !bytes.Contains(src, []byte(`\u`)) {
		return src, nil
	}
	var moved shifts
	out := make([]byte, 0, len(src))
	for i := 0; i < len(src); {
		r, size := escapeAt(src[i:])
		if utf16.IsSurrogate(r) {
			low, more := escapeAt(src[i+size:])
			if r, size = utf16.DecodeRune(r, low), size+more; r == utf8.RuneError {
				r = 0
			}
		}
		if r == 0 {
			size = 1
			if bytes.HasPrefix(src[i:], []byte(`\\`)) {
				size = 2
			}
			out, i = append(out, src[i:i+size]...), i+size
			continue
		}
		if r == '\r' {
			r = '\n'
		}
		out, i = utf8.AppendRune(out, r), i+size
		moved = append(moved, shift{uint32(len(out)), uint32(i - len(out))})
	}
	return out, moved
}

// escapeAt returns the code unit and length of the escape that src starts with.
func escapeAt(src []byte) (rune, int) {
	if len(src) < len(`\u0000`) || src[0] != '\\' || src[1] != 'u' {
		return 0, 0
	}
	digits := bytes.TrimLeft(src[1:], "u")
	if len(digits) < 4 {
		return 0, 0
	}
	unit, err := strconv.ParseUint(string(digits[:4]), 16, 16)
	if err != nil {
		return 0, 0
	}
	return rune(unit), len(src) - len(digits) + 4
}
