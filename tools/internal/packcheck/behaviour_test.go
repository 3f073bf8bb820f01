package packcheck

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor"
	"github.com/spoor-sast/spoor/report"
)

var (
	yamlProbes = []string{
		`yaml.load(req.query.x)`,
		`yaml.loadAll(req.query.x)`,
		`yaml.load(req.query.x, { json: true })`,
		`yaml.load(req.query.x, { schema: yaml.JSON_SCHEMA })`,
		`yaml.load(req.query.x, { schema: yaml.DEFAULT_SCHEMA })`,
		`yaml.loadAll(req.query.x, null, { schema: yaml.CORE_SCHEMA })`,
		`yaml.safeLoad(req.query.x)`,
	}
	fileProbes = []string{
		`res.sendFile(root + '/' + req.query.x)`,
		"res.sendFile(`${root}${path.sep}${req.query.x}`)",
		`res.sendFile(root + req.query.x)`,
		`res.sendFile('/' + req.query.x)`,
		`res.sendFile(req.query.x + '/a.txt')`,
		`res.sendFile(path.join(root, req.query.x))`,
		`res.sendFile(path.resolve(root + '/' + req.query.x))`,
		`res.sendFile(req.query.x, { root })`,
		`res.download(root + '/' + req.query.x)`,
	}
)

// TestSettingsAgainstPackages is TestSettingsAgainstJava for npm.
func TestSettingsAgainstPackages(t *testing.T) {
	for _, s := range []struct {
		Package, Module string
		Probes          []string
	}{
		{"js-yaml--3", "js-yaml", append(slices.Clip(yamlProbes),
			`yaml.load(req.query.x, { schema: yaml.DEFAULT_SAFE_SCHEMA })`, `yaml.safeLoad(req.query.x, { schema: yaml.DEFAULT_FULL_SCHEMA })`)},
		{"js-yaml--4", "js-yaml", yamlProbes},
		{"js-yaml", "js-yaml", yamlProbes},
		{"express--4", "express", fileProbes},
		{"express", "express", fileProbes},
	} {
		t.Run(s.Package, func(t *testing.T) {
			var effects []bool
			node(t, "behaviour.js", s, &effects)
			require.Len(t, effects, len(s.Probes))

			var installed struct{ Version string }
			data, err := os.ReadFile(filepath.Join(installPackages(t), "node_modules", s.Package, "package.json"))
			require.NoError(t, err)
			require.NoError(t, json.Unmarshal(data, &installed))
			source := `const yaml = require('js-yaml'), path = require('path'), app = require('express')(), root = path.resolve('files');`
			for _, probe := range s.Probes {
				source += "\napp.get('/', (req, res) => { " + probe + " });"
			}
			project := t.TempDir()
			write(t, project, map[string]string{"app.js": source, "package.json": fmt.Sprintf(`{"dependencies": {%q: %q}}`, s.Module, installed.Version)})
			r, err := spoor.Scan(t.Context(), spoor.Options{Paths: []string{project}})
			require.NoError(t, err)
			for i, probe := range s.Probes {
				assert.Equal(t, effects[i], slices.ContainsFunc(r.Findings, func(f report.Finding) bool { return f.Sink.Line == i+2 }), probe)
			}
		})
	}
}
