package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor"
)

func TestGeneratedProgramsHaveAFlow(t *testing.T) {
	b := bench{scratch: t.TempDir()}
	for _, d := range dimensions {
		dir, err := b.write(d.generate(5))
		require.NoError(t, err)
		r, err := spoor.Scan(t.Context(), spoor.Options{Paths: []string{dir}})
		require.NoError(t, err, d.name)
		assert.Empty(t, r.Notices, d.name)
		assert.NotEmpty(t, r.Findings, d.name)
	}
}
