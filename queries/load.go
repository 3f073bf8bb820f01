package queries

import (
	"cmp"
	_ "embed" // for the rules and the schema
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/suggest"
	"github.com/spoor-sast/spoor/internal/text"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries/internal/tomlfile"
)

// Schema is the JSON Schema of the format.
//
//go:embed spoor.schema.json
var Schema string

//go:embed packs/rules.toml
var rulesText string

const rootConfig = "spoor.toml"

var (
	fileKeys = []string{"version", "language", "libraries", "scan", "severity", "suppress", "rule", "conditions",
		"source", "sink", "sanitizer", "usual", "propagator", "guard", "view", "type", "neutral", "header", "route", "render", "admin", "constraint", "validator", "annotation", "binding", "store"}
	ruleKeys = []string{"id", "cwe", "severity", "title", "message", "description", "help", "flawed", "fixed",
		"java", "javascript", "labels", "identity", "scalars", "stored", "url"}
	scanKeys = []string{"include", "exclude", "threat_model", "fail_on", "only_rules", "skip_rules",
		"skip_packs", "default_excludes", "gitignore"}
	suppressKeys = []string{"paths", "rules", "reason", "expires"}

	severities   = []string{"", "critical", "high", "medium", "low"}
	languages    = []string{"", string(ir.Java), string(ir.JavaScript), string(ir.Mini)}
	threatModels = []string{"remote", "local", "library"}
)

// A document is one parsed file.
type document struct {
	*tomlfile.Table
	name    string
	builtin bool
}

func parseDocument(name, content string, builtin bool) (*document, error) {
	t, err := tomlfile.Parse(name, content)
	if err != nil {
		return nil, err
	}
	t.Allow("the file", fileKeys)
	if !t.Has("version") {
		t.Errorf("version", "the file must start with version = 1")
	} else if t.Int("version") != 1 {
		t.Errorf("version", "this Spoor reads only version = 1")
	}
	return &document{t, name, builtin}, nil
}

func (d *document) origin(t *tomlfile.Table) Origin { return Origin{d.name, t.Line(), d.builtin} }

var builtinRules = sync.OnceValues(func() (*Config, error) {
	d, err := parseDocument("packs/rules.toml", rulesText, true)
	if err != nil {
		return nil, err
	}
	c := &Config{}
	c.addRules(d)
	return c, d.Err()
})

// Load reads the built-in rules and the user's files. An error has a line for each
// mistake, which starts with its file and line.
func Load(opts Options) (*Config, error) {
	paths, err := configPaths(opts)
	if err != nil {
		return nil, err
	}
	var docs []*document
	for _, path := range paths {
		data, err := text.ReadFile(path, limits.ConfigBytes)
		if err != nil {
			return nil, err
		}
		d, err := parseDocument(path, string(data), false)
		if err != nil {
			return nil, err
		}
		docs = append(docs, d)
	}
	return newConfig(docs, opts.NoBuiltin)
}

// configPaths lists the files to read, each once.
func configPaths(opts Options) ([]string, error) {
	candidates := opts.Files
	if opts.Root != "" && !opts.NoRootConfig {
		path := filepath.Join(opts.Root, rootConfig)
		if _, err := os.Lstat(path); err == nil {
			if err := checkInside(opts.Root, path); err != nil {
				return nil, err
			}
			candidates = append([]string{path}, candidates...)
		} else if errors.Is(err, fs.ErrPermission) {
			return nil, err
		}
	}
	var paths []string
	var seen []fs.FileInfo
	for _, path := range candidates {
		info, err := os.Stat(path)
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(seen, func(other fs.FileInfo) bool { return os.SameFile(info, other) }) {
			paths, seen = append(paths, path), append(seen, info)
		}
	}
	return paths, nil
}

// checkInside keeps a scanned repository from naming a file outside itself by a link.
func checkInside(root, path string) error {
	ends := []string{root, path}
	for i, p := range ends {
		p, err := filepath.Abs(p)
		if err == nil {
			ends[i], err = filepath.EvalSymlinks(p)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	if rel, err := filepath.Rel(ends[0], ends[1]); err != nil || !filepath.IsLocal(rel) {
		return fmt.Errorf("%s: is a link that leaves the scan root; pass the file with --config if you trust it", path)
	}
	return nil
}

func newConfig(docs []*document, noBuiltin bool) (*Config, error) {
	builtin, err := builtinRules()
	if err != nil {
		return nil, err
	}
	c := &Config{noBuiltin: noBuiltin}
	for _, r := range builtin.Rules {
		c.Rules = append(c.Rules, new(*r))
	}
	// A file may use the rules of a later one.
	for _, d := range docs {
		c.addRules(d)
	}
	slices.SortFunc(c.Rules, func(a, b *Rule) int { return strings.Compare(a.ID, b.ID) })
	var errs []error
	for _, d := range docs {
		c.Files = append(c.Files, d.name)
		c.Entries = append(c.Entries, c.readEntries(d)...)
		c.addSettings(d)
		errs = append(errs, d.Err())
	}
	if err := errors.Join(errs...); err != nil {
		return nil, err
	}
	c.javaTypes = javaTypesOf(c.Entries)
	return c, nil
}

func validRuleID(id string) bool {
	return len(id) <= 100 && isIdentifier(strings.NewReplacer("-", "_", ".", "_").Replace(id))
}

func (c *Config) addRules(d *document) {
	for _, t := range d.Tables("rule") {
		if t.Allow("[[rule]]", ruleKeys) {
			t.Require("[[rule]]", "id")
		}
		r := &Rule{
			ID: t.String("id"), CWE: t.Int("cwe"), Severity: cmp.Or(severity(t, "severity"), "medium"),
			Labels: t.Strings("labels"), Identity: t.Bool("identity"), URL: t.Bool("url"),
			Scalars: t.Bool("scalars") || !t.Has("scalars") && !d.builtin, NotStored: t.Has("stored") && !t.Bool("stored"), Origin: d.origin(t),
		}
		r.Message = cmp.Or(t.String("message"), r.ID)
		r.Title = cmp.Or(t.String("title"), r.Message)
		r.Description = cmp.Or(t.String("description"), r.Message)
		r.Help = strings.TrimSpace(cmp.Or(t.String("help"), r.Description)) + examples(t)
		for _, language := range [...]string{"Java", "JavaScript"} {
			if key := strings.ToLower(language); t.Has(key) {
				own := t.Table(key)
				own.Allow("[rule."+key+"]", []string{"flawed", "fixed"})
				r.Help += "\n\n### " + language + examples(own)
			}
		}
		if t.Has("labels") {
			t.Require("[[rule]]", "labels")
		}
		switch earlier := c.Rule(r.ID); {
		case r.ID == "":
			continue
		case !d.builtin && !validRuleID(r.ID):
			t.Errorf("id", "rule id %q must be at most 100 letters, digits, dots, hyphens and underscores", r.ID)
		case earlier != nil && earlier.Origin.Builtin:
			t.Errorf("id", "rule %q is built in; use it without declaring it, and change its severity under [severity]", r.ID)
		case earlier != nil:
			t.Errorf("id", "rule %q is already declared at %s", r.ID, earlier.Origin)
		case r.CWE < 0:
			t.Errorf("cwe", `"cwe" must not be negative`)
		}
		c.Rules = append(c.Rules, r)
	}
}

func examples(t *tomlfile.Table) string {
	return example("Flawed", t.String("flawed")) + example("Fixed", t.String("fixed"))
}

func example(title, code string) string {
	if code == "" {
		return ""
	}
	return "\n\n" + title + ":\n\n```\n" + strings.Trim(code, "\n") + "\n```"
}

func severity(t *tomlfile.Table, key string) string { return severities[t.Choice(key, severities)] }

// ruleIDs returns the ids under a key, which must be those of known rules.
func (c *Config) ruleIDs(t *tomlfile.Table, key string) []string {
	ids := t.Strings(key)
	for _, id := range ids {
		c.checkRule(t, key, id)
	}
	return ids
}

func (c *Config) checkRule(t *tomlfile.Table, key, id string) *Rule {
	r := c.Rule(id)
	if r == nil {
		var known []string
		for _, r := range c.Rules {
			known = append(known, r.ID)
		}
		hint := "; declare it in a [[rule]] table"
		if suggest.Nearest(id, known) != "" {
			hint = suggest.Hint(id, known)
		}
		t.ItemErrorf(key, id, "unknown rule %q%s", id, hint)
	}
	return r
}
