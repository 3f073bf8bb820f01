package spoor

// Options says what to scan and how. The zero value scans the current folder
// with the built-in packs and the folder's spoor.toml. A field that is set wins
// over that file, except that Exclude and SkipRules add to it.
type Options struct {
	// Paths lists the files and folders to scan.
	Paths []string
	// Root is the folder that holds spoor.toml, that globs are relative to, and
	// outside which no source is read. The default is the folder of the project
	// around the paths or, if there is none, the deepest folder that holds them all.
	Root string
	// Include, unless empty, limits the scan to the files that match a glob.
	// Exclude leaves out those that do.
	Include, Exclude []string
	// NoGitignore scans what .gitignore files list. NoDefaultExcludes scans
	// tests and vendored, generated and minified code.
	NoGitignore, NoDefaultExcludes bool
	// TrackedOnly leaves out the source files that git does not track.
	TrackedOnly bool

	// Config lists TOML files with more rules and models.
	Config []string
	// Datalog lists files of rules that add flow steps and alarms.
	Datalog []string
	// NoBuiltin leaves out the built-in packs.
	NoBuiltin bool
	// NoRepoConfig ignores what the scanned code says about its own scan:
	// spoor.toml, .gitignore files and spoor:ignore comments.
	NoRepoConfig bool
	// ThreatModels lists the built-in source labels to use: "remote", which is
	// the default, "local" and "library".
	ThreatModels []string
	// OnlyRules, unless empty, lists the rules to run. SkipRules lists rules not to.
	OnlyRules, SkipRules []string
	// Severities overrides the severity of rules, by id.
	Severities map[string]string

	// NoStar turns star abstraction off.
	NoStar bool
	// AllMerged reports, as low, every sink that merged data may reach. Otherwise
	// data that may reach very many is told of in one notice.
	AllMerged bool
	// Context and ContextEncoding choose the context sensitivity of the
	// points-to analysis, such as "2-object+H" and "transformer".
	Context, ContextEncoding string

	// Baseline names an earlier SARIF or JSON report, and DiffBase a git ref.
	// With one of them, the findings that were already there are hidden.
	Baseline, DiffBase string
	// Shard, from 1 to Shards, limits the scan to one share of the modules.
	Shard, Shards int

	// Jobs is the number of threads; 0 means one for each processor.
	Jobs int
	// MaxMemory is the heap, in bytes, near which the analysis stops and
	// says what it lost; 0 means most of what the container or machine has.
	MaxMemory int64
	// Progress, if set, is told of each stage and, where total is not zero, of
	// how far it has come. It is called by one goroutine at a time.
	Progress func(stage string, done, total int)
}
