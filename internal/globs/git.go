package globs

import (
	"slices"
	"strings"
)

// A Git is a pattern of .gitignore. It matches byte by byte, and in time that is at most the product
// of its length and the path's.
type Git struct {
	// prefix and suffix are the plain text at the ends, by which most paths are refused.
	prefix, suffix string
	steps          []gitStep
}

type gitStep struct {
	kind  stepKind
	bytes [4]uint64 // those that a oneByte takes
}

type stepKind uint8

const (
	oneByte  stepKind = iota
	inName            // any run of bytes but "/"
	anything          // a last "**"
	folders           // "**/": nothing, or any run that ends in "/"
)

func (s *gitStep) add(from, to byte) {
	for c := int(from); c <= int(to); c++ {
		s.bytes[c/64] |= 1 << (c % 64)
	}
}

func (s *gitStep) has(c byte) bool { return s.bytes[c/64]&(1<<(c%64)) != 0 }

// ParseGit reads a pattern without its "!" and its outer slashes. A malformed one matches nothing.
func ParseGit(pattern string) (g Git, ok bool) {
	const special = `*?[]\`
	g.prefix = pattern[:strings.IndexAny(pattern+"*", special)]
	g.suffix = strings.TrimPrefix(pattern[strings.LastIndexAny(pattern, special)+1:], "/")
	for i := 0; i < len(pattern); i++ {
		var s gitStep
		switch c := pattern[i]; c {
		case '*':
			rest := strings.TrimLeft(pattern[i:], "*")
			end := len(pattern) - len(rest)
			switch whole := end-i > 1 && (i == 0 || pattern[i-1] == '/'); {
			case whole && rest == "":
				s.kind = anything
			case whole && rest[0] == '/':
				s.kind, end = folders, end+1
			default:
				s.kind = inName
			}
			i = end - 1
		case '?':
			s.add(0, '/'-1)
			s.add('/'+1, 255)
		case '[':
			size := s.readClass(pattern[i+1:])
			if size < 0 {
				return Git{}, false
			}
			i += size
		case '\\':
			if i++; i == len(pattern) {
				return Git{}, false
			}
			s.add(pattern[i], pattern[i])
		default:
			s.add(c, c)
		}
		g.steps = append(g.steps, s)
	}
	return g, true
}

// namedClasses gives the first and last byte of each range.
var namedClasses = map[string]string{
	"alnum": "09AZaz", "alpha": "AZaz", "blank": "  \t\t", "cntrl": "\x00\x1f\x7f\x7f", "digit": "09", "graph": "!~", "lower": "az",
	"print": " ~", "punct": "!/:@[`{~", "space": "  \t\n\r\r", "upper": "AZ", "xdigit": "09AFaf",
}

// readClass reads what follows a "[", and returns its length with the "]", or -1.
func (s *gitStep) readClass(text string) int {
	negated := strings.HasPrefix(text, "!") || strings.HasPrefix(text, "^")
	first := 0
	if negated {
		first = 1
	}
	previous := -1 // the byte that may start a range
	for i := first; i < len(text); i++ {
		if text[i] == ']' && i > first {
			for word := range s.bytes {
				if negated {
					s.bytes[word] = ^s.bytes[word]
				}
			}
			s.bytes['/'/64] &^= 1 << ('/' % 64)
			return i + 1
		}
		if name, size := className(text[i:]); size > 0 {
			ranges, known := namedClasses[name]
			if !known {
				return -1
			}
			for ends := range slices.Chunk([]byte(ranges), 2) {
				s.add(ends[0], ends[1])
			}
			previous, i = -1, i+size-1
			continue
		}
		isRange := text[i] == '-' && previous >= 0 && i+1 < len(text) && text[i+1] != ']'
		if isRange {
			i++
		}
		if text[i] == '\\' {
			if i++; i == len(text) {
				break
			}
		}
		if isRange {
			s.add(byte(previous), text[i])
			previous = -1
		} else {
			s.add(text[i], text[i])
			previous = int(text[i])
		}
	}
	return -1
}

// className reads a leading "[:name:]". size is 0 if there is none.
func className(text string) (name string, size int) {
	if rest, ok := strings.CutPrefix(text, "[:"); ok {
		inner, _, closed := strings.Cut(rest, "]")
		if name, ok = strings.CutSuffix(inner, ":"); ok && closed {
			return name, len(inner) + len("[:]")
		}
	}
	return "", 0
}

// Match reports whether the pattern matches the whole of a slash-separated path.
func (g *Git) Match(path string) bool {
	if !strings.HasPrefix(path, g.prefix) || !strings.HasSuffix(path, g.suffix) {
		return false
	}
	// ends[i] says that the steps so far can match path[:i].
	ends := make([]bool, len(path)+1)
	ends[0] = true
	for i := range g.steps {
		if !g.steps[i].advance(ends, path) {
			return false
		}
	}
	return ends[len(path)]
}

// advance takes the step from each end, and reports whether any is left.
func (s *gitStep) advance(ends []bool, path string) bool {
	if s.kind == oneByte {
		for i := len(path); i > 0; i-- {
			ends[i] = ends[i-1] && s.has(path[i-1])
		}
		ends[0] = false
		return slices.Contains(ends, true)
	}
	started := false
	for i := range len(path) {
		started = started || ends[i]
		if s.kind == inName && path[i] == '/' {
			started = false
		} else if started && (s.kind != folders || path[i] == '/') {
			ends[i+1] = true
		}
	}
	return true
}
