// Package engine evaluates Datalog written in a subset of Soufflé's syntax.
//
// Compile checks the rules once. Program.New makes a Database, which takes facts through its
// relations and derives the rest in Run. The tuples and their order depend only on the program
// and on the order of the facts, never on the number of threads.
package engine

import (
	"github.com/spoor-sast/spoor/engine/internal/lang"
	"github.com/spoor-sast/spoor/engine/internal/syntax"
)

// Value is one column of a tuple: the bits of an int32, or the id of a symbol or a record.
type Value = uint32

// Source is the text of a Datalog file, and the name that errors give it.
type Source struct{ Name, Text string }

// Error is a mistake in a program or a fact file: its File, Line and Column, the Source line and the Cause.
type Error = syntax.Error

// Program is a checked set of declarations and rules. It is immutable and safe for concurrent use.
type Program struct{ checked *lang.Program }

// Compile reads the sources as one program. The order of declarations and files does not matter
// to the tuples derived. The error, if any, is an *Error for the first mistake.
func Compile(sources ...Source) (*Program, error) {
	files := make([]syntax.File, len(sources))
	for i, s := range sources {
		files[i] = syntax.File(s)
	}
	tree, err := syntax.Parse(files...)
	if err != nil {
		return nil, err
	}
	checked, err := lang.Compile(tree)
	if err != nil {
		return nil, err
	}
	return &Program{checked}, nil
}

// Kind is how the values of a column are to be read.
type Kind uint8

// The kinds of columns.
const (
	Number = Kind(lang.Number)
	Symbol = Kind(lang.Symbol)
	Record = Kind(lang.Record)
)

// Column describes one column of a relation.
type Column struct {
	Name string
	Type string // as declared
	Kind Kind
}

// RelationInfo describes a declared relation.
type RelationInfo struct {
	Name          string
	Columns       []Column
	Input, Output bool
}

// Relations lists the relations in the order of their declarations, without the inline ones.
func (p *Program) Relations() []RelationInfo {
	infos := make([]RelationInfo, len(p.checked.Relations))
	for i, r := range p.checked.Relations {
		infos[i] = RelationInfo{Name: r.Name, Input: r.Input, Output: r.Output}
		for _, c := range r.Columns {
			infos[i].Columns = append(infos[i].Columns, Column{c.Name, c.TypeName, Kind(c.Type.Kind)})
		}
	}
	return infos
}
