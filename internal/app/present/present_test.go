package present

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/internal/app/project"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/report"
)

func TestALossNamesItsFunctionHereAndInADiffBase(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "A.java"), []byte("class A {\n  void run() {}\n}\n"), 0o600))
	p, err := project.Open(project.Options{Paths: []string{dir}})
	require.NoError(t, err)
	require.NoError(t, p.Load(t.Context()))
	for _, f := range p.Program.Funcs {
		if f.Name == "run" {
			p.Program.Lose(ir.Loss{Func: f, Cause: "limit", What: "a call is not followed"})
		}
	}

	r := New(p).Report()
	assert.False(t, r.Complete())
	require.Len(t, r.Notices, 1)
	at := r.Notices[0].Location
	assert.Equal(t, "in A.run: a call is not followed", r.Notices[0].Message)
	assert.Equal(t, "A.java", at.File)
	assert.Equal(t, 2, at.Line)
	assert.Equal(t,
		[]report.Notice{{Kind: "limit", Incomplete: true, Message: "in the diff base, at " + at.String() + ", in A.run: a call is not followed"}},
		BaseNotices(r))
}
