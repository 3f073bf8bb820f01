package queries

import (
	"cmp"
	"slices"

	"github.com/spoor-sast/spoor/internal/globs"
	"github.com/spoor-sast/spoor/internal/suggest"
	"github.com/spoor-sast/spoor/queries/internal/tomlfile"
)

// addSettings reads [scan], [severity] and [[suppress]].
func (c *Config) addSettings(d *document) {
	t, s := d.Table.Table("scan"), &c.Scan
	t.Allow("[scan]", scanKeys)
	s.Include = append(s.Include, fileGlobs(t, "include")...)
	s.Exclude = append(s.Exclude, fileGlobs(t, "exclude")...)
	s.SkipRules = append(s.SkipRules, c.ruleIDs(t, "skip_rules")...)
	s.SkipPacks = append(s.SkipPacks, packNames(t, "skip_packs")...)
	if t.Has("only_rules") {
		s.OnlyRules = c.ruleIDs(t, "only_rules")
	}
	if t.Has("threat_model") {
		s.ThreatModel = t.Strings("threat_model")
		for _, label := range s.ThreatModel {
			if !slices.Contains(threatModels, label) {
				t.ItemErrorf("threat_model", label, "unknown threat model %q%s", label, suggest.Hint(label, threatModels))
			}
		}
	}
	levels := append(slices.Clone(severities), "none")
	s.FailOn = cmp.Or(levels[t.Choice("fail_on", levels)], s.FailOn)
	s.DefaultExcludes = cmp.Or(t.OptionalBool("default_excludes"), s.DefaultExcludes)
	s.Gitignore = cmp.Or(t.OptionalBool("gitignore"), s.Gitignore)

	t = d.Table.Table("severity")
	for _, id := range t.Keys() {
		level := t.String(id)
		if !slices.Contains(severities[1:], level) {
			t.Errorf(id, "unknown severity %q%s", level, suggest.Hint(level, severities[1:]))
		} else if r := c.checkRule(t, id, id); r != nil {
			r.Severity = level
		}
	}

	for _, t := range d.Tables("suppress") {
		if t.Allow("[[suppress]]", suppressKeys) {
			t.Require("[[suppress]]", "reason")
			if len(t.Strings("paths"))+len(t.Strings("rules")) == 0 {
				t.Errorf("paths", `[[suppress]] needs "paths", "rules" or both`)
			}
		}
		c.Suppressions = append(c.Suppressions,
			Suppression{fileGlobs(t, "paths"), c.ruleIDs(t, "rules"), t.String("reason"), t.Date("expires"), d.origin(t)})
	}
}

func fileGlobs(t *tomlfile.Table, key string) []string {
	patterns := t.Strings(key)
	for _, p := range patterns {
		if err := globs.Check(p); err != nil {
			t.ItemErrorf(key, p, "%v", err)
		}
	}
	return patterns
}

func packNames(t *tomlfile.Table, key string) []string {
	names := t.Strings(key)
	for _, name := range names {
		packs, _ := packList() // Bind reports its error
		known := make([]string, len(packs))
		for i, p := range packs {
			known[i] = p.Name
		}
		if !slices.Contains(known, name) {
			t.ItemErrorf(key, name, "unknown pack %q%s", name, suggest.Hint(name, known))
		}
	}
	return names
}
