package lang

import (
	"strings"

	"github.com/spoor-sast/spoor/engine/internal/syntax"
)

// MaxColumns lets a set of columns be one machine word.
const MaxColumns = 64

// compiler holds the declarations while the clauses are lowered.
type compiler struct {
	program        *Program
	number, symbol *Type
	typeDecls      map[string]*syntax.TypeDecl
	types          map[string]*Type // nil while a type is being resolved
	relations      map[string]*Relation
	functors       map[string]*Functor
	inlined        map[*Relation]bool // false while a relation is being expanded
	grown          int                // literals made by expanding disjunctions and inline relations
}

func declare(tree *syntax.Program) *compiler {
	c := &compiler{
		program:   &Program{},
		number:    &Type{Name: "number", Kind: Number},
		symbol:    &Type{Name: "symbol", Kind: Symbol},
		typeDecls: map[string]*syntax.TypeDecl{},
		relations: map[string]*Relation{},
		functors:  map[string]*Functor{},
		inlined:   map[*Relation]bool{},
	}
	c.declareTypes(tree.Types)
	for _, d := range tree.Relations {
		c.declareRelation(d)
	}
	for _, d := range tree.Functors {
		c.declareFunctor(d)
	}
	for _, name := range tree.Inputs {
		c.storedRelation(name).Input = true
	}
	for _, name := range tree.Outputs {
		c.storedRelation(name).Output = true
	}
	return c
}

func (c *compiler) declareTypes(decls []syntax.TypeDecl) {
	c.types = map[string]*Type{"number": c.number, "symbol": c.symbol}
	for i, d := range decls {
		if c.typeDecls[d.Name.Text] != nil || c.types[d.Name.Text] != nil {
			d.Name.Pos.Fail("type %s is already declared", d.Name.Text)
		}
		c.typeDecls[d.Name.Text] = &decls[i]
		if d.Bases == nil {
			c.types[d.Name.Text] = &Type{Name: d.Name.Text, Kind: Record}
		}
	}
	for _, d := range decls {
		t := c.typeOf(d.Name)
		if d.Bases == nil && (len(d.Fields) == 0 || len(d.Fields) > MaxColumns) {
			d.Name.Pos.Fail("a record has from 1 to %d fields", MaxColumns)
		}
		for _, f := range d.Fields {
			t.Fields = append(t.Fields, c.typeOf(f.Type))
		}
	}
}

func (c *compiler) typeOf(name syntax.Name) *Type {
	t, started := c.types[name.Text]
	d := c.typeDecls[name.Text]
	switch {
	case t != nil:
		return t
	case started:
		name.Pos.Fail("type %s is defined in terms of itself", name.Text)
	case d == nil && (name.Text == "float" || name.Text == "unsigned"):
		name.Pos.Fail("type %s is not supported; use number", name.Text)
	case d == nil:
		name.Pos.Fail("type %s is not declared%s", name.Text, suggest(name.Text, c.types))
	}
	c.types[name.Text] = nil
	t = c.typeOf(d.Bases[0])
	for _, base := range d.Bases[1:] {
		if other := c.typeOf(base); other != t {
			base.Pos.Fail("union %s mixes %s and %s", name.Text, t.Name, other.Name)
		}
	}
	c.types[name.Text] = t
	return t
}

func (c *compiler) declareRelation(d syntax.RelationDecl) {
	if old := c.relations[d.Name.Text]; old != nil {
		d.Name.Pos.Fail("relation %s is already declared at %s:%d", old.Name, old.pos.File.Name, old.pos.Line())
	}
	if len(d.Columns) > MaxColumns {
		d.Name.Pos.Fail("a relation has at most %d columns", MaxColumns)
	}
	r := &Relation{Name: d.Name.Text, pos: d.Name.Pos, inline: d.Inline}
	for _, f := range d.Columns {
		for _, earlier := range r.Columns {
			if earlier.Name == f.Name.Text {
				f.Name.Pos.Fail("%s has two columns called %s", r.Name, earlier.Name)
			}
		}
		r.Columns = append(r.Columns, Column{f.Name.Text, f.Type.Text, c.typeOf(f.Type)})
	}
	c.relations[r.Name] = r
	if !r.inline {
		r.ID = len(c.program.Relations)
		c.program.Relations = append(c.program.Relations, r)
	}
}

func (c *compiler) declareFunctor(d syntax.FunctorDecl) {
	if c.functors[d.Name.Text] != nil {
		d.Name.Pos.Fail("functor %s is already declared", d.Name.Text)
	}
	f := &Functor{Name: d.Name.Text, Result: c.typeOf(d.Result), Pos: d.Name.Pos}
	for _, param := range d.Params {
		f.Params = append(f.Params, c.typeOf(param))
	}
	c.functors[f.Name] = f
	c.program.Functors = append(c.program.Functors, f)
}

func (c *compiler) relation(name syntax.Name) *Relation {
	r := c.relations[name.Text]
	if r == nil {
		name.Pos.Fail("relation %s is not declared%s", name.Text, suggest(name.Text, c.relations))
	}
	return r
}

func (c *compiler) storedRelation(name syntax.Name) *Relation {
	r := c.relation(name)
	if r.inline {
		name.Pos.Fail("%s is inline, so it has no tuples to read or write", r.Name)
	}
	return r
}

// suggest names the known spelling nearest to a wrong one, as the tail of a message.
func suggest[T any](wrong string, known map[string]T) string {
	const longest = 100 // the distance costs the product of the lengths
	best, bestDistance := "", len(wrong)/3+1
	for name := range known {
		if len(name) > longest || len(wrong) > longest {
			continue
		}
		d := editDistance(strings.ToLower(wrong), strings.ToLower(name))
		if d < bestDistance || d == bestDistance && name < best {
			best, bestDistance = name, d
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + best + "?"
}

// editDistance counts insertions, deletions, substitutions and swaps of neighbours.
func editDistance(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				d[i][j] = 1 + min(d[i-2][j-2], d[i-1][j], d[i][j-1])
			default:
				d[i][j] = 1 + min(d[i-1][j-1], d[i-1][j], d[i][j-1])
			}
		}
	}
	return d[len(a)][len(b)]
}
