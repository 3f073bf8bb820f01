package taint

import (
	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/ir"
)

type checks struct{}
type guards struct {
	*Analysis
	byFunc []*checks
}

func (g *guards) keeps(fieldprop.Place, ir.ID, int) kept  { return keepsAll }
func (g *guards) explain(fieldprop.Place, kept) []Cleaner { return nil }
