package present

import (
	"bytes"
	"path/filepath"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/text"
	"github.com/spoor-sast/spoor/ir"
)

// A lineHash is GitHub's primaryLocationLineHash: a hash of the hundred UTF-16
// units that follow the start of a line, spaces and tabs aside, and a count of
// the lines so far with that hash. Computing it here gives the same alerts
// whether a report goes through GitHub's upload action or its REST API.
type lineHash struct {
	hash  uint64
	count int
}

func (h lineHash) String() string {
	return strconv.FormatUint(h.hash, 16) + ":" + strconv.Itoa(h.count)
}

func hashOfLine(hashes []lineHash, line int) string {
	if line > len(hashes) {
		return ""
	}
	return hashes[line-1].String()
}

// lineHashes hashes a file as it is on disk, since GitHub does not decode it as a scan does.
func (b *Builder) lineHashes(f *ir.File) []lineHash {
	saved, err := text.ReadRaw(filepath.Join(b.project.Root, filepath.FromSlash(f.Path)), limits.SourceBytes)
	if err != nil {
		saved = f.Text
	}
	return lineHashes(asGitHubReads(saved))
}

// asGitHubReads takes any bytes for UTF-8: a byte-order mark stays, and each broken sequence becomes U+FFFD.
func asGitHubReads(saved []byte) []byte {
	decoded, _ := unicode.UTF8.NewDecoder().Bytes(saved)
	return bytes.ReplaceAll(bytes.ReplaceAll(decoded, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
}

// lineHashes returns the hash of each line of a text whose lines end in LF.
func lineHashes(text []byte) []lineHash {
	const window, base, endOfFile = 100, 37, 0xffff

	units := make([]uint16, 0, len(text)+window)
	starts := append(make([]int, 0, bytes.Count(text, []byte("\n"))+1), 0)
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		text = text[size:]
		if r != ' ' && r != '\t' {
			units = utf16.AppendRune(units, r)
		}
		if r == '\n' {
			starts = append(starts, len(units))
		}
	}
	units = append(append(units, endOfFile), make([]uint16, window-1)...)

	hashes := make([]lineHash, len(starts))
	seen := make(map[uint64]int, len(starts))
	for i, start := range starts {
		var hash uint64
		for _, unit := range units[start : start+window] {
			hash = hash*base + uint64(unit)
		}
		seen[hash]++
		hashes[i] = lineHash{hash, seen[hash]}
	}
	return hashes
}
