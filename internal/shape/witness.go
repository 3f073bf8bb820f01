package shape

import "slices"

// Witness returns a text of the shape that meets one of some needs: one of their examples if
// the shape admits any, else one with a start or an end added, else a shortest.
func (s Shape) Witness(t *Table, needs Set) (text string, ok bool) {
	var open []*Need
	for i, n := range t.Needs {
		if needs.Has(i) && n != object && s.meets(t, n) {
			open = append(open, n)
		}
	}
	return s.witness(open...)
}

func (s Shape) witness(needs ...*Need) (text string, ok bool) {
	least, _ := common(s.automaton(), everything)
	for _, around := range [][2]string{{}, {least, ""}, {"", least}} {
		for _, n := range needs {
			for _, example := range n.Examples {
				if text = around[0] + example + around[1]; s.Admits(text) && n.MetBy(text) {
					return text, true
				}
			}
		}
	}
	for _, n := range needs {
		if text, ok = common(s.automaton(), n.texts.automaton()); ok {
			return text, true
		}
	}
	return "", false
}

var (
	hostNames = Chars(`a-z0-9.-`)
	ownedHost = is(hostileHost, "evil.example", ".evil.example", "127.0.0.1", "localhost")
	ownedURL  = is(`https?://`+hostileHost+afterHost, "https://evil.example", ".evil.example", "https://evil.example/")
)

// HostileHost returns a host name of the shape that an attacker can own or would aim at.
func (s Shape) HostileHost() (host string, ok bool) {
	if s.facts&hasFixedHost != 0 {
		return "", false
	}
	return s.And(hostNames).witness(ownedHost)
}

// HostileURL returns a URL of the shape with such a host.
func (s Shape) HostileURL() (url string, ok bool) {
	if s.facts&hasFixedHost != 0 {
		return "", false
	}
	return s.witness(ownedURL)
}

func (s Shape) allows(n *Need) bool {
	return s.facts&isUnderFolder == 0 && s.automaton().meets(n.texts.automaton())
}

// OfNormalized returns what is known of a path whose normalised form has the shape.
func (s Shape) OfNormalized() (path Shape) {
	if !s.allows(pathLeading) {
		// Normalising drops the ".." segments that would climb above the root.
		path = Without("..").Or(Starting("/").And(Without(`..\`)))
	}
	if !s.allows(pathAbsolute) {
		path = path.And(NotStarting("/"))
	}
	return path
}

// Climbs reports whether a normalised path of the shape may start with "..".
func (s Shape) Climbs() bool { return s.allows(pathLeading) }

// Hinders reports whether the shape rules out one of the examples of a table.
func (s Shape) Hinders(t *Table) bool {
	return slices.ContainsFunc(t.Needs, func(n *Need) bool {
		return !slices.Contains(encoded, n) && slices.ContainsFunc(n.Examples, func(example string) bool { return !s.Admits(example) })
	})
}
