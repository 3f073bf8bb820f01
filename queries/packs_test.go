package queries

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/ir"
)

func TestPacks(t *testing.T) {
	packs, err := packList()
	require.NoError(t, err)
	for _, p := range packs {
		t.Run(p.Name, func(t *testing.T) {
			require.NoError(t, p.load())
			require.NotEmpty(t, p.Entries)
			for _, e := range p.Entries {
				assert.Equal(t, p.Language, e.Language, e.Origin)
				if e.Kind == Source {
					assert.Contains(t, threatModels, e.Label, e.Origin)
				}
				if i := slices.IndexFunc(e.models, func(m *Model) bool { return !loadsFor(p, m) }); i >= 0 {
					t.Errorf(`%s: "libraries" does not cover %s`, e.Origin, e.models[i].Match)
				}
			}
		})
	}
}

// loadsFor reports whether a program that a model applies to is sure to load its pack.
func loadsFor(p *Pack, m *Model) bool {
	switch {
	case p.Libraries == nil, slices.ContainsFunc(m.conditions, func(c *condition) bool { return !c.negated && (c.from != nil || c.matches != nil) }):
		return true
	case m.pattern.form == javaMember:
		return p.covers(m.pattern.owner)
	case m.pattern.form == modulePath:
		// The globals that a framework supplies count only beside one that gives it away.
		return p.covers(libraryOf(m.Match)) ||
			m.pattern.owner == globalModule && slices.ContainsFunc(p.Libraries, func(name string) bool { return strings.HasPrefix(name, "global:") })
	}
	return p.Language == ir.JavaScript || slices.ContainsFunc(m.conditions, func(c *condition) bool {
		return !c.negated && slices.ContainsFunc(c.classNames(), p.covers)
	})
}

func TestBuiltinRulesHaveHelp(t *testing.T) {
	c, err := Load(Options{})
	require.NoError(t, err)
	require.Len(t, c.Rules, 21)
	for _, r := range c.Rules {
		assert.NotZero(t, r.CWE, r.ID)
		assert.False(t, r.Scalars, r.ID)
		assert.Regexp(t, "(?s)Flawed:\n\n```\n.+Fixed:\n\n```\n.+", r.Help, r.ID)
	}
}
