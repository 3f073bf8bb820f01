package checks

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/shape"
	"github.com/spoor-sast/spoor/ir"
)

// probeTexts are every ASCII character, one that stands for all others, and the segment that climbs.
var probeTexts = func() (texts []string) {
	for r := range rune(128) {
		texts = append(texts, string(r))
	}
	return append(texts, "é", "..")
}()

const probeCharacters = 129

// probes are the Sets that say which of probeTexts a value may be.
type probes struct {
	sets  []string // one byte for each probe
	ids   map[string]Set
	known map[string]Set // by shape
}

func newProbes() *probes {
	p := &probes{ids: map[string]Set{}, known: map[string]Set{}}
	p.where(func(string) bool { return false })
	p.where(func(string) bool { return true })
	return p
}

func (p *probes) intern(has func(probe int) bool) Set {
	bits := make([]byte, len(probeTexts))
	for i := range bits {
		if has(i) {
			bits[i] = 1
		}
	}
	id, ok := p.ids[string(bits)]
	if !ok {
		id = Set(len(p.sets))
		p.sets, p.ids[string(bits)] = append(p.sets, string(bits)), id
	}
	return id
}

func (p *probes) where(passes func(probe string) bool) Set {
	return p.intern(func(i int) bool { return passes(probeTexts[i]) })
}

func (p *probes) has(s Set, probe string) bool {
	return p.sets[s][slices.Index(probeTexts, probe)] != 0
}

func (p *probes) Of(t Test) Set {
	id, ok := p.known[t.Shape.String()]
	if !ok {
		id = p.where(t.Shape.Admits)
		p.known[t.Shape.String()] = id
	}
	return id
}

func (p *probes) Meet(a, b Set) Set {
	if a == All || a == b {
		return b
	} else if b == All {
		return a
	}
	return p.intern(func(i int) bool { return p.sets[a][i]&p.sets[b][i] != 0 })
}

func (p *probes) Join(a, b Set) Set {
	if a == None || b == None || a == b {
		return max(a, b)
	}
	return p.intern(func(i int) bool { return p.sets[a][i]|p.sets[b][i] != 0 })
}

func (p *probes) After(Set, shape.Effect) Set { return All }

// ofCharacters returns what a text may be whose characters are all in a set of probes.
func (r *Reader) ofCharacters(at ir.ID, allowed Set) Set {
	bits := r.probing.sets.(*probes).sets[allowed][:probeCharacters]
	if !strings.Contains(bits, "\x00") {
		return All
	}
	var class strings.Builder
	for i := range bits {
		if bits[i] != 0 {
			fmt.Fprintf(&class, `\u%04x`, []rune(probeTexts[i])[0])
		}
	}
	if class.Len() == 0 {
		return None
	}
	return r.sets.Of(Test{At: at, Shape: shape.Chars(class.String())})
}
