package text_test

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/internal/text"
)

func TestDecode(t *testing.T) {
	for name, c := range map[string]struct {
		saved, want string
		guess       *text.Guess
	}{
		"empty":         {"", "", nil},
		"two marks":     {"\uFEFF\uFEFFa", "a", nil},
		"line ends":     {"a\r\nb\rc\n\r\n", "a\nb\nc\n\n", nil},
		"Ctrl-Z":        {"a\r\n\x1a", "a\n", nil},
		"UTF-16 LE":     {"\xff\xfea\x00\x3d\xd8\x00\xde\r\x00\n\x00", "a😀\n", nil},
		"UTF-16 BE":     {"\xfe\xff\x00a\x00\xe9", "aé", nil},
		"unmarked LE":   {"a\x00=\x00\xe9\x00", "a=é", nil},
		"unmarked BE":   {"\x00a\x00=\x00\xe9", "a=é", nil},
		"UTF-32 LE":     {"\xff\xfe\x00\x00a\x00\x00\x00", "a", nil},
		"UTF-32 BE":     {"\x00\x00\xfe\xff\x00\x01\xf6\x00", "😀", nil},
		"Windows-1252":  {"a\r\n\x93\xe9\x94 \xc3\xa9", "a\n“é” Ã©", &text.Guess{Offset: 2, Byte: 0x93}},
		"a stray byte":  {"é é \xe9", "é é é", &text.Guess{Offset: 6, Byte: 0xE9}},
		"NUL in string": {"separator = '\x00';", "separator = '\x00';", nil},
	} {
		got, guess, err := text.DecodeGuess([]byte(c.saved))
		require.NoError(t, err, name)
		assert.Equal(t, c.want, string(got), name)
		assert.Equal(t, c.guess, guess, name)
	}
}

func TestRefusals(t *testing.T) {
	for saved, want := range map[string]string{
		"\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00": "binary data",
		strings.Repeat("\x00", 64):                "binary data",
		"\xff\xfea":                               "odd number of bytes",
		"\xff\xfe\x00\x00a":                       "multiple of four",
	} {
		_, err := text.Decode([]byte(saved))
		assert.ErrorContains(t, err, want)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\xff\xfea\x00\r\x00"))
	f.Add([]byte("caf\xe9\r\n"))
	f.Fuzz(func(t *testing.T, saved []byte) {
		if got, err := text.Decode(saved); err == nil {
			assert.True(t, utf8.Valid(got))
			assert.NotContains(t, string(got), "\r")
		}
	})
}
