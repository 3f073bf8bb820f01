package resolve

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// exists is a quick test that spares most folders the cost of following links.
func (r *Resolver) exists(path string) bool {
	if r.root == nil || !filepath.IsLocal(path) {
		return false
	}
	_, err := os.Lstat(filepath.Join(r.root.Dir(), filepath.FromSlash(path)))
	return err == nil
}

// readJSON decodes a file that may have comments and trailing commas. Values of the
// wrong type are left out, as the tools that read these files leave them out.
func (r *Resolver) readJSON(path string, into any, report func(path, message string)) bool {
	if !r.exists(path) {
		return false
	}
	data, err := r.root.Read(path)
	if err == nil {
		if data = plainJSON(data); len(bytes.TrimSpace(data)) == 0 {
			return true
		}
		err = json.Unmarshal(data, into)
	}
	if _, mistyped := errors.AsType[*json.UnmarshalTypeError](err); err == nil || mistyped {
		return true
	}
	if bad, ok := errors.AsType[*json.SyntaxError](err); ok {
		err = fmt.Errorf("line %d: %w", 1+bytes.Count(data[:bad.Offset], []byte{'\n'}), err)
	}
	report(path, "not used to resolve imports: "+err.Error())
	return false
}

// plainJSON blanks out comments and trailing commas in place, keeping the lines.
func plainJSON(data []byte) []byte {
	comma := -1
	for i := 0; i < len(data); i++ {
		switch c := data[i]; {
		case c == '"':
			for i++; i < len(data) && data[i] != '"'; i++ {
				if data[i] == '\\' {
					i++
				}
			}
			comma = -1
		case bytes.HasPrefix(data[i:], []byte("//")):
			i = blankThrough(data, i, "\n")
		case bytes.HasPrefix(data[i:], []byte("/*")):
			i = blankThrough(data, i, "*/")
		case c == ',':
			comma = i
		case c > ' ':
			if comma >= 0 && (c == '}' || c == ']') {
				data[comma] = ' '
			}
			comma = -1
		}
	}
	return data
}

// blankThrough blanks the comment at start and returns the offset of its last byte.
func blankThrough(data []byte, start int, closer string) int {
	end := len(data)
	if i := bytes.Index(data[start+2:], []byte(closer)); i >= 0 {
		end = start + 2 + i + len(closer)
	}
	for i := start; i < end; i++ {
		if data[i] != '\n' {
			data[i] = ' '
		}
	}
	return end - 1
}
