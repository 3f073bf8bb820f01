package queries

import "time"

// Options says which configuration to load.
type Options struct {
	Root         string   // the folder whose spoor.toml is read; none if empty
	Files        []string // more files, read after it
	NoBuiltin    bool     // leave out the built-in packs; their rules stay
	NoRootConfig bool     // do not read Root's spoor.toml
}

// Config is the rules, settings and entries of a scan. It is read-only once loaded.
type Config struct {
	Rules        []*Rule // sorted by ID, with [severity] applied
	Scan         Settings
	Suppressions []Suppression
	Entries      []*Entry // the user's own, in the order read
	Files        []string // the files that were read

	noBuiltin bool
	javaTypes map[string]*javaType
}

// Settings is the [scan] table. What no file sets is nil or empty.
type Settings struct {
	Include, Exclude     []string
	ThreatModel          []string
	FailOn               string
	OnlyRules, SkipRules []string
	SkipPacks            []string
	DefaultExcludes      *bool
	Gitignore            *bool
}

// Suppression is a [[suppress]] table.
type Suppression struct {
	Paths   []string // globs; none for every path
	Rules   []string // none for every rule
	Reason  string
	Expires time.Time // midnight UTC at the start of that day; zero for never
	Origin  Origin
}

// Rule returns the rule of that id, or nil.
func (c *Config) Rule(id string) *Rule {
	for _, r := range c.Rules {
		if r.ID == id {
			return r
		}
	}
	return nil
}
