package engine

import (
	"strings"
	"sync"
)

// Symbols numbers strings from 0 in the order that it first sees them. It is safe for concurrent use.
type Symbols struct {
	mu    sync.RWMutex
	ids   map[string]Value
	names []string
}

// NewSymbols makes an empty table.
func NewSymbols() *Symbols { return &Symbols{ids: map[string]Value{}} }

// Intern returns the id of a string.
func (s *Symbols) Intern(name string) Value {
	s.mu.Lock()
	defer s.mu.Unlock()
	id, known := s.ids[name]
	if !known {
		// A copy, so that a short name does not keep a whole file alive.
		id, name = Value(len(s.names)), strings.Clone(name)
		s.ids[name] = id
		s.names = append(s.names, name)
	}
	return id
}

// Name returns the string with an id, or "" if Intern never gave that id.
func (s *Symbols) Name(id Value) string {
	s.mu.RLock()
	defer s.mu.RUnlock()
	if int(id) >= len(s.names) {
		return ""
	}
	return s.names[id]
}
