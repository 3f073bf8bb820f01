package manifest

import (
	"cmp"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/limits"
)

const (
	propertiesFile = "gradle.properties"
	buildSources   = "buildSrc/src/main/"
)

// A script is what a Gradle file says without being run.
type script struct {
	file      string
	variables variables
	requests  []request
	applies   []string // templates of the paths of other scripts
}

// A request is one mention of a library or of another project.
type request struct {
	notation string // a template of "group:artifact:version"
	version  string // a template that replaces the notation's version, unless it is empty
	project  string // in place of those, a project's folder
	strength strength
	test     bool
	// scope is the projects that it is for: "" for the script's own, allProjects, subprojects,
	// or one's folder.
	scope string
}

type strength uint8

const (
	wanted      strength = iota
	constrained          // a least version, if something else brings the library
	forced
)

const allProjects, subprojects = "allprojects", "subprojects"

func (s *Set) scriptAt(file string) *script {
	return load(s, file, func(data []byte) (*script, error) {
		statements, err := splitScript(string(data))
		sc := &script{file: file, variables: variables{}}
		opened := map[*statement][]int{} // the requests of each statement, which its block may refine
		for _, st := range statements {
			before := len(sc.requests)
			sc.read(st, opened)
			for i := before; i < len(sc.requests); i++ {
				opened[st] = append(opened[st], i)
			}
		}
		return sc, err
	})
}

func (s *Set) scriptIn(dir string) *script {
	return cmp.Or(s.scriptAt(path.Join(dir, "build.gradle")), s.scriptAt(path.Join(dir, "build.gradle.kts")))
}

func (sc *script) read(st *statement, opened map[*statement][]int) {
	head, args := st.head(), arguments(st.tokens[1:])
	switch {
	case len(args) == 0:
	case head == "apply" && args[0].name == "from":
		sc.applies = append(sc.applies, template(args[0].value))
	case head == "set" && len(args) == 2:
		sc.define(nameOf(args[0].value), args[1].value)
	case slices.Contains(versionTerms, head) && st.block.head() == "version":
		for _, i := range opened[st.block.block] {
			if r := &sc.requests[i]; r.version == "" || head == versionTerms[0] {
				r.version = template(args[0].value)
			}
		}
	case sc.assign(st), st.within("buildscript") != nil:
	case head == "force" || head == "setForcedModules":
		sc.request(st, args, forced)
	case head == "dependency" && st.within("dependencyManagement") != nil:
		sc.request(st, args, constrained)
	case st.within("dependencies") == nil || opened[st.block] != nil || head == "classpath":
	case st.within("constraints") != nil:
		sc.request(st, args, constrained)
	default:
		sc.request(st, args, wanted)
	}
}

// assign reads a statement that gives a variable a value, and reports whether it is one.
func (sc *script) assign(st *statement) bool {
	tokens, declared := st.tokens, false
	for len(tokens) > 2 && tokens[0].kind == word && tokens[1].kind == word && tokens[1].text != "by" {
		tokens, declared = tokens[1:], true // def, const val, String
	}
	end := slices.IndexFunc(tokens, func(t token) bool { return t.kind == '=' || t.kind == '(' || t == token{word, "by"} })
	if end < 1 || tokens[end].kind == '(' {
		return false
	}
	name, value := nameOf(tokens[:end]), tokens[end+1:]
	if declared {
		name = tokens[0].text
	}
	if tokens[end].kind == word { // by extra("1.0"), or by project
		args := arguments(value[min(1, len(value)):])
		if len(args) == 0 {
			return true
		}
		value = args[0].value
	}
	if st.block.head() == "object" && len(st.block.tokens) > 1 {
		sc.define(st.block.tokens[1].text+"."+name, value)
	}
	sc.define(name, value)
	return true
}

func (sc *script) define(name string, value []token) {
	for queue := []argument{{name, value}}; len(queue) > 0; queue = queue[1:] {
		name, value := queue[0].name, queue[0].value
		if len(value) > 1 && slices.Contains([]string{"mapOf", "listOf"}, value[0].text) {
			value = value[1:]
		} else if len(value) == 0 || value[0].kind != '[' {
			if text := template(value); text != "${"+name+"}" {
				sc.variables[name] = append(sc.variables[name], text)
			}
			continue
		}
		for _, item := range arguments(value) {
			if len(name) < limits.VersionBytes && len(queue) < len(value)+limits.Substitutions {
				queue = append(queue, argument{strings.TrimSuffix(name+"."+item.name, "."), item.value})
			}
		}
	}
}

func (sc *script) request(st *statement, args []argument, strength strength) {
	configuration := st.head()
	if configuration == "add" && len(args) > 1 {
		configuration, args = template(args[0].value), args[1:]
	}
	r := request{strength: strength, test: strings.HasPrefix(configuration, "test") || strings.Contains(configuration, "Test")}
	if block := st.within(allProjects, subprojects, "configure", "project"); block != nil {
		r.scope = block.head()
		if args := arguments(block.tokens[1:]); r.scope == "project" && len(args) > 0 {
			r.scope = projectFolder(template(args[0].value))
		} else if r.scope == "configure" {
			r.scope = subprojects
		}
	}
	parts := map[string]string{}
	for i, a := range args {
		// Kotlin also takes the three parts in order.
		if a.name == "" && i < 3 && len(args) > 1 && args[0].value[0].kind == literal && !strings.Contains(args[0].value[0].text, ":") {
			a.name = []string{"group", "name", "version"}[i]
		}
		parts[a.name] = template(a.value)
	}
	if parts["group"] != "" && parts["name"] != "" {
		r.notation = parts["group"] + ":" + parts["name"] + ":" + parts["version"]
		sc.requests = append(sc.requests, r)
		return
	}
	for _, a := range args {
		r, value := r, a.value
		if len(value) > 3 && (value[0].text == "platform" || value[0].text == "enforcedPlatform") {
			value = value[2 : len(value)-1]
		}
		if inner := arguments(value[1:]); value[0] == (token{word, "project"}) && len(inner) > 0 {
			r.project = projectFolder(template(inner[0].value))
		} else if accessor, ok := strings.CutPrefix(value[0].text, "projects."); ok {
			r.project = strings.ToLower(capitals.ReplaceAllString(strings.ReplaceAll(accessor, ".", "/"), "-$0"))
		} else {
			r.notation = template(value)
		}
		sc.requests = append(sc.requests, r)
	}
}

var (
	capitals       = regexp.MustCompile(`[A-Z]`)
	gradleVariable = regexp.MustCompile(`\$\{[^}]*\}|\$[A-Za-z_]\w*(\.[A-Za-z_]\w*)*`)
)

func projectFolder(project string) string {
	return "./" + strings.ReplaceAll(strings.Trim(project, ":"), ":", "/")
}

// A gradleProject is what applies to the sources in one folder.
type gradleProject struct {
	top      string // the folder of the settings file
	script   *script
	scopes   []variables // nearest first
	requests []request
}

// projectAt gathers the scripts of a folder and of those above it, up to the settings file.
func (s *Set) projectAt(from string) *gradleProject {
	p := &gradleProject{}
	dirs := upwards(from)
	if i := slices.IndexFunc(dirs, func(dir string) bool {
		return s.has(path.Join(dir, "settings.gradle")) || s.has(path.Join(dir, "settings.gradle.kts"))
	}); i >= 0 {
		dirs, p.top = dirs[:i+1], dirs[i]
	}
	var last string
	for _, dir := range dirs {
		if first := s.scriptIn(dir); first != nil {
			own, inner := p.script == nil && last == "", below(dir, from)
			p.script = cmp.Or(p.script, first)
			for _, sc := range s.withApplied(first, cmp.Or(p.top, dir)) {
				p.scopes = append(p.scopes, sc.variables)
				for _, r := range sc.requests {
					if r.isFor(own, inner) {
						p.requests = append(p.requests, r)
					}
				}
			}
		}
		if s.has(path.Join(dir, "build.gradle")) || s.has(path.Join(dir, "build.gradle.kts")) {
			last = dir
		}
		if v := load(s, path.Join(dir, propertiesFile), parseProperties); v != nil {
			p.scopes = append(p.scopes, *v)
		}
	}
	if p.top = cmp.Or(p.top, last); p.script != nil {
		p.scopes = append(p.scopes, s.sharedVariables(p.top)...)
	}
	return p
}

// isFor reports whether a request applies to the folder inner, below that of its script. own
// says that no other script lies between.
func (r request) isFor(own bool, inner string) bool {
	switch r.scope {
	case "":
		return own
	case allProjects:
		return true
	case subprojects:
		return !own || inner != "." && !strings.HasPrefix(inner+"/", "src/")
	}
	return strings.HasPrefix("./"+inner+"/", r.scope+"/")
}

func (s *Set) withApplied(first *script, top string) []*script {
	scripts := []*script{first}
	for i := 0; i < len(scripts); i++ {
		for _, file := range scripts[i].applies {
			// A variable in a path is nearly always the root folder.
			file = gradleVariable.ReplaceAllStringFunc(file, func(v string) string {
				if name, ok := strings.CutPrefix(variableName(v), "file."); ok {
					return name
				}
				return ""
			})
			sc := cmp.Or(s.appliedAt(path.Join(path.Dir(first.file), file)), s.appliedAt(path.Join(top, file)))
			if sc != nil && !slices.Contains(scripts, sc) {
				scripts = append(scripts, sc)
			}
		}
	}
	return scripts
}

func (s *Set) appliedAt(file string) *script {
	if !strings.Contains(path.Base(file), ".gradle") {
		return nil
	}
	return s.scriptAt(file)
}

// sharedVariables returns those of a build's version catalogues, and the constants in buildSrc.
func (s *Set) sharedVariables(top string) []variables {
	key := top + "/"
	if known, ok := s.parsed[key].([]variables); ok {
		return known
	}
	named := variables{}
	all := []variables{named}
	for _, dir := range []string{"gradle", buildSources + "kotlin", buildSources + "java"} {
		entries, _ := os.ReadDir(s.disk(path.Join(top, dir)))
		for _, e := range entries {
			file := path.Join(top, dir, e.Name())
			if catalog, ok := strings.CutSuffix(e.Name(), ".versions.toml"); ok {
				for name, values := range *cmp.Or(load(s, file, parseCatalog), &variables{}) {
					named[catalog+"."+name] = values
				}
			} else if path.Ext(file) == ".kt" && s.scriptAt(file) != nil {
				all = append(all, s.scriptAt(file).variables)
			}
		}
	}
	s.parsed[key] = all
	return all
}

// expand returns the texts that a template may stand for, with "?" for what is not known.
func (p *gradleProject) expand(text string) (texts []string) {
	queue := []string{text}
	for budget := limits.Substitutions; len(queue) > 0; queue, budget = queue[1:], budget-1 {
		text := queue[0]
		at := gradleVariable.FindStringIndex(text)
		if at == nil || budget <= 0 || len(text) > limits.VersionBytes {
			texts = append(texts, gradleVariable.ReplaceAllString(text, "?"))
			continue
		}
		values, name := []string{"?"}, variableName(text[at[0]:at[1]])
		if i := slices.IndexFunc(p.scopes, func(v variables) bool { return v[name] != nil }); i >= 0 {
			values = p.scopes[i][name]
		}
		for _, value := range values {
			queue = append(queue, text[:at[0]]+value+text[at[1]:])
		}
	}
	return texts
}

// libraries calls yield with each library of a request, and its version or "".
func (p *gradleProject) libraries(r request, yield func(name, version string)) {
	for _, notation := range p.expand(r.notation) {
		notation, _, _ = strings.Cut(notation, "@")
		parts := strings.Split(notation+":", ":")
		if len(parts) < 3 || strings.ContainsAny(parts[0]+parts[1], "? /") || parts[0] == "" {
			continue
		}
		for _, version := range p.expand(cmp.Or(r.version, parts[2])) {
			yield(parts[0]+":"+parts[1], version)
		}
	}
}

// gradleVersions takes the highest of what a project and those that it depends on ask for, as
// Gradle does, unless the project forces a version.
func (s *Set) gradleVersions(dir, library string) (best Versions) {
	seen, mentioned := map[string]bool{dir: true}, false
	for queue := []string{dir}; len(queue) > 0; queue = queue[1:] {
		p := s.projectAt(queue[0])
		var asked [forced + 1]Versions
		for _, r := range p.requests {
			if other := path.Join(p.top, r.project); r.project != "" && !r.test && !seen[other] {
				queue, seen[other] = append(queue, other), true
			}
			p.libraries(r, func(name, version string) {
				if mentioned = mentioned || name == library; name == library && version != "" && !r.test {
					asked[r.strength] = append(asked[r.strength], jvmRange(version))
				}
			})
		}
		if queue[0] == dir && asked[forced] != nil {
			return asked[forced]
		}
		// A project that names a version may be strict about it, and then its own holds.
		if best = higher(best, higher(asked[wanted], asked[constrained])); queue[0] == dir && asked[wanted] != nil {
			return best
		}
	}
	if best == nil && mentioned {
		return Versions{nil}
	}
	return best
}

// higher returns the versions whose least is higher, and both if that is not known.
func higher(a, b Versions) Versions {
	if a == nil || b == nil || slices.Contains(a, nil) || slices.Contains(b, nil) {
		return slices.Concat(a, b)
	}
	order := func(x, y *Range) int { return x.least().Compare(y.least()) }
	if order(slices.MinFunc(a, order), slices.MinFunc(b, order)) < 0 {
		return b
	}
	return a
}

func (s *Set) gradleDependencies(dir string) (list []Dependency) {
	if s.scriptIn(dir) == nil {
		return nil
	}
	p := s.projectAt(dir)
	for _, r := range p.requests {
		p.libraries(r, func(name, version string) {
			if strings.Contains(version, "?") {
				version = ""
			}
			if r.strength == wanted {
				list = append(list, Dependency{Maven, name, version, p.script.file, r.test})
			}
		})
	}
	return list
}
