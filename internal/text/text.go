// Package text turns files, as editors on any system save them, into UTF-8
// with LF line ends. Decoding keeps every character on its line and column.
package text

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// ErrBinary is the error for bytes that are text in no supported encoding.
var ErrBinary = errors.New("binary data, not text")

// A Guess records that a file without a byte-order mark is not valid UTF-8,
// so that its bytes above 127 could stand for more than one thing.
type Guess struct {
	Offset int  // of the first such byte, in the decoded text
	Byte   byte // its value in the file
}

func (g *Guess) String() string {
	return fmt.Sprintf("byte 0x%02X is not UTF-8, so it was read as Windows-1252; save the file as UTF-8 if that is wrong", g.Byte)
}

// Decode returns data as UTF-8 without a byte-order mark, with each CRLF and
// lone CR turned into LF. It reads UTF-8, UTF-16 and UTF-32 in either byte
// order, and Windows-1252, which covers Latin-1. The result may be data
// itself, which is never changed.
func Decode(data []byte) ([]byte, error) {
	out, _, err := DecodeGuess(data)
	return out, err
}

// DecodeGuess is Decode for callers that can show a warning. The Guess is nil
// when the encoding is beyond doubt.
func DecodeGuess(data []byte) ([]byte, *Guess, error) {
	data, err := narrow(data)
	if err != nil {
		return nil, nil, err
	}
	// Joining files that each have a mark leaves several.
	for bytes.HasPrefix(data, []byte("\uFEFF")) {
		data = data[len("\uFEFF"):]
	}
	if isBinary(data) {
		return nil, nil, ErrBinary
	}
	// DOS editors end a file with Ctrl-Z.
	data = unixLineEnds(bytes.TrimSuffix(data, []byte{0x1A}))
	if utf8.Valid(data) {
		return data, nil, nil
	}
	out, guess := fromCodePage(data)
	return out, guess, nil
}

// narrow converts UTF-16 and UTF-32 to UTF-8, and returns all else as it is.
func narrow(data []byte) ([]byte, error) {
	switch {
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE, 0, 0}):
		return fromUTF32(data, binary.LittleEndian)
	case bytes.HasPrefix(data, []byte{0, 0, 0xFE, 0xFF}):
		return fromUTF32(data, binary.BigEndian)
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}):
		return fromUTF16(data, binary.LittleEndian)
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}):
		return fromUTF16(data, binary.BigEndian)
	}
	if order := unmarkedUTF16(data); order != nil {
		return fromUTF16(data, order)
	}
	return data, nil
}

// sample is how much of a file decides what kind of file it is.
const sample = 8192

// unmarkedUTF16 finds the byte order of UTF-16 that has no mark. Code is
// largely ASCII, so zero bytes are common there and lie on one side.
func unmarkedUTF16(data []byte) binary.ByteOrder {
	head := data[:min(len(data), sample)]
	if len(data)%2 != 0 || bytes.IndexByte(head, 0) < 0 {
		return nil
	}
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	units := len(head) / 2
	switch {
	case zeros[1] > units/4 && zeros[1] > 8*zeros[0]:
		return binary.LittleEndian
	case zeros[0] > units/4 && zeros[0] > 8*zeros[1]:
		return binary.BigEndian
	}
	return nil
}

func fromUTF16(data []byte, order binary.ByteOrder) ([]byte, error) {
	if len(data)%2 != 0 {
		return nil, errors.New("UTF-16 text is cut short: it has an odd number of bytes")
	}
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	return []byte(string(utf16.Decode(units))), nil
}

func fromUTF32(data []byte, order binary.ByteOrder) ([]byte, error) {
	if len(data)%4 != 0 {
		return nil, errors.New("UTF-32 text is cut short: its size is no multiple of four")
	}
	out := make([]byte, 0, len(data)/4)
	for i := 0; i < len(data); i += 4 {
		out = utf8.AppendRune(out, rune(order.Uint32(data[i:])))
	}
	return out, nil
}

// isBinary asks for many control bytes, not one: a string literal may hold a
// NUL, and that must not hide its file from the scan.
func isBinary(data []byte) bool {
	head := data[:min(len(data), sample)]
	controls := 0
	for _, b := range head {
		if b < '\t' || b > '\r' && b < 0x1A {
			controls++
		}
	}
	return controls > 2 && controls > len(head)/25
}

func unixLineEnds(data []byte) []byte {
	if bytes.IndexByte(data, '\r') < 0 {
		return data
	}
	out := make([]byte, 0, len(data))
	for {
		line, rest, found := bytes.Cut(data, []byte{'\r'})
		out = append(out, line...)
		if !found {
			return out
		}
		out = append(out, '\n')
		data = bytes.TrimPrefix(rest, []byte{'\n'})
	}
}

// fromCodePage decodes text that is not valid UTF-8. Where most of it is, a
// few bytes were pasted in from elsewhere and only they are converted.
func fromCodePage(data []byte) ([]byte, *Guess) {
	valid, invalid := 0, 0
	for rest := data; len(rest) > 0; {
		r, size := utf8.DecodeRune(rest)
		if size > 1 {
			valid++
		} else if r == utf8.RuneError {
			invalid++
		}
		rest = rest[size:]
	}
	var guess *Guess
	out := make([]byte, 0, len(data)+2*invalid)
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if data[0] >= utf8.RuneSelf && (size == 1 || valid < invalid) {
			if guess == nil {
				guess = &Guess{Offset: len(out), Byte: data[0]}
			}
			r, size = charmap.Windows1252.DecodeByte(data[0]), 1
		}
		out = utf8.AppendRune(out, r)
		data = data[size:]
	}
	return out, guess
}
