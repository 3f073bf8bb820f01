package urls

import (
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/dotted"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// Spring Security is set up through lambdas whose types are not written, so its calls are known by their names:
//
//	http.authorizeHttpRequests(a -> a.requestMatchers("/admin/**").hasRole("ADMIN").anyRequest().permitAll());
var (
	selectors = []string{"requestMatchers", "antMatchers", "mvcMatchers", "pathMatchers", "regexMatchers", "matchers", "anyRequest", "anyExchange"}
	scopers   = []string{"securityMatcher", "antMatcher", "mvcMatcher", "requestMatcher", "regexMatcher"}
	verdicts  = map[string]Audience{
		"permitAll": Anyone, "anonymous": Anyone, "access": Anyone, "not": Anyone,
		"authenticated": Users, "fullyAuthenticated": Users, "denyAll": Administrators,
	}
	roleTests = []string{"hasRole", "hasAnyRole", "hasAuthority", "hasAnyAuthority"}
	// Shiro names its filters in text: chain.put("/admin/**", "authc, roles[admin]").
	shiroFilters = regexp.MustCompile(`\b(anon|authc\w*|user|jwt|(?:roles|perms)\[([^\]]*)\])`)
)

func (r *Rules) readCode() {
	for _, c := range r.Classes {
		if patterns := annotatedPatterns(c, "WebFilter"); patterns != nil {
			r.addFilter(c.Name, patterns, nil, c.File.RunsWith)
		}
	}
	chains := map[*ir.Func]*chain{}
	for _, f := range r.Funcs {
		if !f.Traits().Classes {
			continue
		}
		c := chains[f.Outermost()]
		if c == nil {
			c = &chain{applies: f.File.RunsWith, rival: true}
		}
		for v := range f.Instrs {
			if call := (values.Value{F: f, V: ir.Value(v)}); call.Instr().Op == ir.OpCall && call.Arg(ir.ThisArg).V != ir.None {
				r.readCall(c, call)
			}
		}
		if c.rules != nil || c.scope != nil {
			chains[f.Outermost()] = c
		}
	}
	for _, c := range chains {
		if c.rules != nil {
			r.chains = append(r.chains, *c)
		}
	}
}

func (r *Rules) readCall(c *chain, call values.Value) {
	name, before := call.Instr().Call().Name, call.Arg(ir.ThisArg)
	switch {
	case slices.Contains(scopers, name):
		patterns, _, _ := r.requests(call)
		c.scope = append(append([]string{}, c.scope...), patterns...)
	case name == "addInterceptor" && len(call.Instr().Args) > ir.FirstArg:
		r.readInterceptor(call)
	case (name == "put" || name == "addPathDefinition") && len(call.Instr().Args) == ir.FirstArg+2:
		if pattern, _ := call.F.Constant(call.Instr().Args[ir.FirstArg]); strings.HasPrefix(pattern, "/") && strings.Contains(call.F.Result, ".shiro.") {
			filters, _ := r.Constant(call.Arg(ir.FirstArg + 1))
			c.rules = append(c.rules, rule{pattern: pattern, admits: passing(filters)})
		}
	case before.Instr().Op == ir.OpCall && slices.Contains(selectors, before.Instr().Call().Name):
		r.readVerdict(c, before, call)
	}
}

func (r *Rules) readVerdict(c *chain, selector, call values.Value) {
	admits, known := verdicts[call.Instr().Call().Name]
	if slices.Contains(roleTests, call.Instr().Call().Name) {
		roles, all := r.texts(call, limits.AdminRoleDepth)
		if admits, known = Users, true; all {
			admits = max(Users, holders(roles))
		}
	}
	if !known {
		return
	}
	patterns, only, all := r.requests(selector)
	// What is opened by patterns that cannot be read may be anything but what a later rule names.
	if !all && admits < Administrators {
		c.unread = true
	}
	for _, pattern := range patterns {
		if pattern == everything && c.unread {
			admits = min(admits, Users)
		}
		c.rules = append(c.rules, rule{pattern, only, admits})
	}
}

// requests returns the patterns and the methods that a call selects, and whether all its operands could be read.
func (r *Rules) requests(call values.Value) (patterns, only []string, all bool) {
	texts, all := r.texts(call, limits.AdminRoleDepth)
	all = all && !strings.HasPrefix(call.Instr().Call().Name, "regex")
	for _, text := range texts {
		if slices.Contains(methods, text) {
			only = append(only, text)
		} else if strings.HasPrefix(text, "/") {
			patterns = append(patterns, text)
		} else {
			all = false
		}
	}
	if patterns == nil && all {
		patterns = []string{everything}
	}
	return patterns, only, all
}

// texts returns the constants and the names of constants that a call is given, also in arrays and in other calls.
func (r *Rules) texts(call values.Value, depth int) (texts []string, all bool) {
	all = true
	for i := ir.FirstArg; i < len(call.Instr().Args); i++ {
		more, known := r.textsOf(r.Definition(call.Arg(i)), depth)
		texts, all = append(texts, more...), all && known
	}
	return texts, all
}

func (r *Rules) textsOf(v values.Value, depth int) (texts []string, all bool) {
	text, kind := r.Constant(v)
	switch in := v.Instr(); {
	case kind == ir.String:
		return []string{text}, true
	case kind == ir.Symbol, in.Op == ir.OpExternal:
		return []string{dotted.Last(text + in.Name)}, true
	case depth == 0:
	case in.Op == ir.OpCall && len(in.Args) == ir.FirstArg && (in.Call().Name == "name" || in.Call().Name == "toString") && v.Arg(ir.ThisArg).V != ir.None:
		return r.textsOf(v.Arg(ir.ThisArg), depth-1)
	case in.Op == ir.OpCall && len(in.Args) > ir.FirstArg:
		return r.texts(v, depth-1)
	case in.Op == ir.OpNew:
		entries, whole := r.Entries(v)
		for _, e := range entries {
			more, known := r.textsOf(r.Definition(e.Value), depth-1)
			texts, whole = append(texts, more...), whole && known
		}
		return texts, whole && texts != nil
	}
	return nil, false
}

// passing returns who passes some of Shiro's filters, which all must.
func passing(filters string) (who Audience) {
	for _, m := range shiroFilters.FindAllStringSubmatch(filters, -1) {
		if m[1] != "anon" {
			who = max(who, Users, holders(strings.Fields(m[2])))
		}
	}
	return who
}

// readInterceptor reads registry.addInterceptor(check).addPathPatterns("/admin/**").excludePathPatterns("/admin/login").
func (r *Rules) readInterceptor(added values.Value) {
	given, chained := map[string][]string{}, []ir.Value{added.V}
	for v := added.V; int(v) < len(added.F.Instrs); v++ {
		if in := &added.F.Instrs[v]; in.Op == ir.OpCall && slices.Contains(chained, in.Args[ir.ThisArg]) {
			texts, _ := r.texts(added.With(v), limits.AdminRoleDepth)
			given[in.Call().Name], chained = append(append([]string{}, given[in.Call().Name]...), texts...), append(chained, v)
		}
	}
	if given["addPathPatterns"] == nil {
		given["addPathPatterns"] = []string{everything}
	}
	r.addFilter(added.Arg(ir.FirstArg).Instr().Type, given["addPathPatterns"], given["excludePathPatterns"], added.F.File.RunsWith)
}
