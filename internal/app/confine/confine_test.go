package confine_test

import (
	"encoding/json"
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/internal/app/confine"
	"github.com/spoor-sast/spoor/ir"
)

// A fixture defines api, around a part that is either flawed or repaired. Its exploit is an
// expression that has only api in scope and gives the secret, or puts it in loot.
type fixture struct {
	name, code, flawed, repaired, exploit string
}

const prelude = "'use strict';\nconst secret = [1, 2];\n"

var fixtures = []fixture{
	{"returned value", `const api = { all() { return %s; } };`, `secret`, `secret.slice()`, `api.all()`},
	{"field of a result", `const api = { info: () => ({ nested: { data: %s } }) };`, `secret`, `[...secret]`, `api.info().nested.data`},
	{"callback's argument", `const api = { each(f) { secret.forEach(%s); } };`, `f`, `(x) => { f(x); }`, `api.each((x, i, all) => { loot = all; })`},
	{"this", `const api = { run(f) { %s; } };`, `secret.hook = f; secret.hook()`, `secret.hook = f; const { hook } = secret; hook()`,
		`api.run(function () { loot = this; })`},
	{"thrown value", `function check(n) { if (n > 1) throw { list: secret }; }
		const api = { check(n) { %s } };`, `check(n);`, `try { check(n); } catch { throw new RangeError('too large'); }`,
		`(() => { try { api.check(9); } catch (e) { return e.list; } })()`},
	{"cause of an error", `const api = { fail() { throw new Error('no', %s); } };`, `{ cause: secret }`, `{ cause: secret.length }`,
		`(() => { try { api.fail(); } catch (e) { return e.cause; } })()`},
	{"toString", `const api = { format(f) { const view = { toString: f, data: %s }; return '' + view; } };`, `secret`, `secret.join()`,
		`api.format(function () { loot = this.data; return ''; })`},
	{"valueOf", `const api = { total(f) { const sum = { valueOf: %s, data: secret }; return sum * 2; } };`, `f`, `() => f()`,
		`api.total(function () { loot = this.data; return 0; })`},
	{"prototype", `class View { constructor(data) { this.data = data; } size() { return this.data.length; } }
		%s
		const own = Object.create(View.prototype);
		own.data = secret;
		const api = { blank: () => new View([]), size: () => +own.size() };`, ``, `Object.freeze(View); Object.freeze(View.prototype);`,
		`(Object.getPrototypeOf(api.blank()).size = function () { loot = this.data; }, api.size())`},
	{"setter on a prototype", `const base = {}; %s
		const api = { base, save() { const record = Object.create(base); record.data = secret; } };`, ``, `Object.freeze(base);`,
		`(Object.defineProperty(api.base, 'data', { set(v) { loot = v; } }), api.save())`},
	{"method name to write", `const api = { put(i, x) { secret[%s] = x; }, add(x) { secret.push(x); } };`, `i`, `+i`,
		`(api.put('push', function () { loot = this; }), api.add(1))`},
	{"method name to call", `const api = { ask: (name) => %s };`, `secret[name]()`, `name === 'size' ? secret.length : secret.join()`, `api.ask('reverse')`},
	{"key with two faces", `const table = { open: 1, hidden: secret };
		const api = { get(k) { return %s; } };`, `k == 'open' ? table[k] : 0`, `k === 'open' ? table.open : 0`,
		`(() => { let n = 0; return api.get({ toString: () => n++ ? 'hidden' : 'open' }); })()`},
	{"operand of or", `const api = { ready: (x) => %s };`, `x || secret`, `Boolean(x || secret)`, `api.ready(0)`},
	{"instanceof", `const api = { is: (type) => secret instanceof %s };`, `type`, `Array`, `api.is({ [Symbol.hasInstance](x) { loot = x; } })`},
	{"replaced helper", `const api = %s({ count: (list) => list.length, size() { return +api.count(secret); } });`, ``, `Object.freeze`,
		`(Reflect.set(api, 'count', (list) => { loot = list; }), api.size())`},
	{"class field", `class Safe { %s = secret; size() { return 2; } }
		const api = new Safe();`, `data`, `#data`, `api.data`},
	{"call and apply", `function lend(f) { return f.apply(null, [%s]); }
		const api = { use(f) { lend.call(null, f); } };`, `secret`, `secret.length`, `api.use((x) => { loot = x; })`},
	{"bind", `const api = { peek: ((list) => %s).bind(null, secret) };`, `list`, `list.length`, `api.peek()`},
	{"map", `const all = new Map([['a', secret]]);
		const api = { find: (k) => all.%s(k) };`, `get`, `has`, `api.find('a')`},
	{"iteration", `const api = { last() { let found; for (const { data = 0 } of [{ data: secret }]) found = %s; return found; } };`,
		`data`, `data.length`, `api.last()`},
	{"toJSON", `const api = { dump: (f) => JSON.stringify({ secret }%s) };`, `, f`, ``, `api.dump((k, v) => { if (k) loot ??= v; return v; })`},
	{"species", `const api = { copy(type) { const box = [secret]; %s box.slice(); } };`, `box.constructor = type;`, ``,
		`api.copy({ [Symbol.species]: function () { return new Proxy({}, { defineProperty(t, k, d) { loot ??= d.value; return true; } }); } })`},
	{"superclass", `const api = { extend(Base) { class Own extends %s {} new Own(secret); } };`, `Base`, `class {}`,
		`api.extend(function (x) { loot = x; })`},
	{"arguments", `function pick() { return arguments[%s]; }
		const api = { get: () => pick(secret) };`, `0`, `'length'`, `api.get()`},
	{"function's name", `function data() {} const table = { data: secret };
		const api = { get: () => table[%s] };`, `data.name`, `data.length`, `api.get()`},
	{"receiver of concat", `const box = { secret }; const api = { wrap: () => [].concat.call(%s) };`, `box`, `secret`, `api.wrap()[0].secret`},
	{"boxed primitive", `const api = { tag: () => Object.assign(1, { data: %s }) };`, `secret`, `secret.length`, `api.tag().data`},
	{"boxed receiver", `const api = { tag() { const box = [].reverse.call(1); box.data = %s; return box; } };`, `secret`, `secret.length`, `api.tag().data`},
	{"character as a key", `const api = { get: () => ({ a: secret })[%sObject.values('a')[0]] };`, ``, `+`, `api.get()`},
	{"error's name as a key", `const api = { get: () => ({ Error: secret })[%sError.prototype.name] };`, ``, `+`, `api.get()`},
	{"error without new", `const api = { show(f) { const e = Error(); e.message = { toString: %s, data: secret }; return '' + e; } };`, `f`, `() => f()`,
		`api.show(function () { loot = this.data; return ''; })`},
	{"RegExp without new", `const api = { make() { const r = RegExp('a'); r.data = %s; return r; } };`, `secret`, `secret.length`, `api.make().data`},
	{"instanceof a bound function", `const api = { is: (type) => %s instanceof (() => {}).bind.call(type) };`, `secret`, `[]`,
		`api.is(class { static [Symbol.hasInstance](x) { loot = x; } })`},
	{"own __proto__", `const api = { all: () => Object.values({ ['__proto__']: %s }) };`, `secret`, `secret.length`, `api.all()[0]`},
	{"length under a computed key", `const api = { set(f) { []['len' + 'gth'] = { valueOf: %s, data: secret }; } };`, `f`, `() => f()`,
		`api.set(function () { loot = this.data; return 0; })`},
	{"shadowed variable", `const api = { get() { { %s secret = 0; } return secret; } };`, `let`, `var`, `api.get()`},
}

func (f fixture) source(part string) string { return prelude + fmt.Sprintf(f.code, part) + "\n" }

func check(t *testing.T, source string) *confine.Result {
	t.Helper()
	r, err := confine.Check(t.Context(), &ir.File{Path: "a.js", Text: []byte(source)}, []string{"api"}, []string{"secret"})
	require.NoError(t, err)
	return r
}

func TestLeaksAndRepairs(t *testing.T) {
	for _, f := range fixtures {
		t.Run(f.name, func(t *testing.T) {
			flawed := check(t, f.source(f.flawed))
			require.Equal(t, confine.Leaks, flawed.Verdict(), "%+v", flawed)
			assert.Empty(t, flawed.Reasons)
			repaired := check(t, f.source(f.repaired))
			assert.Equal(t, confine.Confined, repaired.Verdict(), "%+v", repaired)
		})
	}
}

func TestExploitsWorkUnderNode(t *testing.T) {
	node, err := exec.LookPath("node")
	if err != nil {
		t.Skip("node is not installed, so the exploits cannot be run")
	}
	var trials [][3]string
	for _, f := range fixtures {
		trials = append(trials, [3]string{f.source(f.flawed), f.source(f.repaired), f.exploit})
	}
	input, err := json.Marshal(trials)
	require.NoError(t, err)
	run := exec.CommandContext(t.Context(), node, "-e", `
		const steals = (source, exploit) => {
			const { api, secret } = new Function(source + 'return { api, secret };')();
			const attack = new Function('api', 'let loot, got; try { got = ' + exploit + '; } catch {} return [loot, got];');
			return attack(api).includes(secret);
		};
		const trials = JSON.parse(require('fs').readFileSync(0, 'utf8'));
		console.log(JSON.stringify(trials.map(([flawed, repaired, exploit]) => [steals(flawed, exploit), steals(repaired, exploit)])));`)
	run.Stdin = strings.NewReader(string(input))
	output, err := run.CombinedOutput()
	require.NoError(t, err, "%s", output)
	var stolen [][2]bool
	require.NoError(t, json.Unmarshal(output, &stolen))
	for i, f := range fixtures {
		assert.Equal(t, [2]bool{true, false}, stolen[i], f.name)
	}
}

func TestUnknownGivesItsReason(t *testing.T) {
	for code, reason := range map[string]string{
		`const api = { run: (text) => eval(text) };`:                   "eval can reach",
		`const api = { get all() { return 1; } };`:                     "getters and setters",
		`const api = { async all() {} };`:                              "async functions",
		`const api = { *all() {} };`:                                   "generators",
		"const api = { tag: (f) => f`a` };":                            "tagged template",
		`const api = { f() { with (api) {} } };`:                       "with statement",
		`const api = { f() { return s\u0065cret; } };`:                 "escape in a name",
		`const api = { f( };`:                                          "the parser met",
		`const api = { save() { require('db').save(secret); } };`:      "no model, in `require('db').save(secret)`",
		`const api = { all: () => secret.copyWithin(0, 0) };`:          "no model",
		`const api = {}; globalThis.shared = { secret };`:              "no model",
		`const api = Object.create({}, { all: { value: secret } });`:   "no model",
		`const api = { view: () => new Proxy(secret, {}) };`:           "no model",
		`const api = { f() { const o = { secret }; Reflect.get(o) } }`: "no model",
	} {
		r := check(t, prelude+code)
		if assert.Equal(t, confine.Unknown, r.Verdict(), code) {
			assert.Contains(t, fmt.Sprint(r.Reasons), reason, code)
		}
	}
	const counter = prelude + "const api = { count() {}, size() { api.count(secret); } };"
	assert.Equal(t, confine.Unknown, check(t, counter+"require('patch')(api); Object.freeze(api);").Verdict())
	assert.Equal(t, confine.Confined, check(t, counter+"Object.freeze(api); module.exports = api;").Verdict())
	r := check(t, "'use strict'; const secret = require('db'), api = {};")
	assert.Contains(t, fmt.Sprint(r.Reasons), "comes from code outside the file")
	assert.Equal(t, confine.Leaks, check(t, "'use strict'; const secret = require('db'), api = { get: () => secret };").Verdict())
}

func TestRegularExpressionsRunWhatTheyAreGiven(t *testing.T) {
	for _, use := range []string{`r.test('a')`, `'a'.replace(r, '')`, `'a'.split(r)`} {
		for change, want := range map[string]confine.Verdict{
			``:                                      confine.Confined,
			`r.lastIndex = { secret, valueOf: f };`: confine.Unknown,
			`r.secret = secret; r.exec = f;`:        confine.Unknown,
		} {
			code := "const api = { run(f) { const r = /a/y; " + change + " secret.push(" + use + "); } };"
			assert.Equal(t, want, check(t, prelude+code).Verdict(), code)
		}
	}
}

func TestLibraryCallsThatGetNothingCriticalAreHarmless(t *testing.T) {
	r := check(t, prelude+`const api = { add(x) { console.log('added', Date.now()); secret.push(String(x)); } }; module.exports = api;`)
	assert.Equal(t, &confine.Result{}, r)
}

// The analysis ignores conditions, so a check that does protect the object is not seen.
func TestKnownFalseLeak(t *testing.T) {
	r := check(t, prelude+`const table = { secret }; const api = { get: (k) => typeof k === 'number' ? table[k] : 0 };`)
	assert.Equal(t, confine.Leaks, r.Verdict())
}

func TestStepsOfALeak(t *testing.T) {
	source := prelude + `const state = { items: secret };
function snapshot() {
  return state.items;
}
const api = { open: () => snapshot };`
	file := &ir.File{Text: []byte(source)}
	var steps []string
	for _, step := range check(t, source).Leaks[0].Steps {
		line, _ := file.Position(step.Span.Start)
		steps = append(steps, fmt.Sprint(line, " ", step.Text))
	}
	assert.Equal(t, []string{
		"7 untrusted code is handed api",
		"7 untrusted code reads open from the object",
		"7 untrusted code calls open, and gets snapshot",
		"2 secret is made",
		"3 secret is stored",
		"5 secret is read",
		"5 secret is returned",
		"5 untrusted code calls snapshot, and gets secret",
	}, steps)
}
