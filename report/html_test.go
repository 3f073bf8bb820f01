package report

import (
	"encoding/json"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// WebDriver's codes for keys.
const enterKey, endKey, downKey = "\ue007", "\ue010", "\ue015"

const hostileMarkup = `</script></title><b id="planted">x</b><img src="x"><!--{{data}}`

// busy returns the sample with a finding that is all markup.
func busy() *Report {
	r, planted := sample(), hostile(hostileMarkup)
	planted.Findings[0].Severity, planted.Findings[0].Guesses = Low, []string{"merged"}
	planted.Rules[0].Help += "\n\n[a](javascript:alert(1)) ![b](https://example.com/b.png) <img src=x>"
	r.Project = hostileMarkup
	r.Findings = append(r.Findings, planted.Findings...)
	r.Rules = append(r.Rules, planted.Rules...)
	r.Notices = append(r.Notices, planted.Notices...)
	r.Code[hostileMarkup] = planted.Code[hostileMarkup]
	return r
}

// long returns a report with two findings whose traces have many steps, and end in a long statement.
func long() *Report {
	const file = "app.js"
	r := &Report{Project: "shop", Code: map[string]map[int]string{file: {}}, Rules: []Rule{{ID: "xss", Title: "XSS", Description: "What it is.",
		Help: "1. *Escape* it\n   - as [the guide](https://example.com/a_b) says\n2. `a * b`\n\n| Sink | Use |\n|---|---|\n| HTML | text |\n\n" +
			"### Java\n\n```\nEncode.forHtml(a);\n```\n\n### JavaScript\n\n```\nescapeHtml(a);\n```"}}}
	var steps []Step
	for line := 1; line <= 70; line++ {
		r.Code[file][line] = fmt.Sprintf("part%d +", line)
		if line <= 30 {
			steps = append(steps, Step{Location: span(file, line, 1, 5), Message: strings.Repeat("moves on ", 1+line%2*30)})
		}
	}
	r.Code[file][60] = strings.Repeat("a + ", 700) + "name +"
	value := span(file, 60, 2801, 2805)
	for i := range 2 {
		sink := Location{file, 40 + i, 1, 70, 5}
		trace := slices.Concat(steps, []Step{{Location: sink, Message: "name reaches send", Kind: SinkStep, Value: &value}})
		f := Finding{ID: fmt.Sprint(i), Rule: "xss", Severity: High, Message: "Markup", Language: "javascript", MoreSources: i == 1,
			Sink: endpoint(sink, "", "send"), Traces: []Trace{{trace}, {trace[1:]}}, Cause: &Cause{"c", steps[9].Location, "is joined", 2}}
		for j, text := range []string{"req.query", "req.body", "req.params"} {
			f.Sources = append(f.Sources, endpoint(steps[j].Location, "show", text))
		}
		f.Sources[1].Route = "post /a"
		r.Findings = append(r.Findings, f)
	}
	return r
}

func TestPageInABrowser(t *testing.T) {
	inEachBrowser(t, func(b browser) {
		for name, test := range map[string]func(browser){
			"keys": useKeys, "filters": useFilters, "address": useAddress, "hostile text": readHostileText,
			"incomplete scan": readIncompleteScan, "finding": readFinding, "long trace": stepThrough, "print": printPage,
			"coverage": readCoverage,
		} {
			b.Run(name, func(t *testing.T) {
				b := browser{t, b.send}
				test(b)
				assert.Equal(t, "0", b.eval(`faults + performance.getEntriesByType('resource').length`), "faults and requests")
			})
		}
	})
}

func (b browser) openBusy() { b.open(render(b.T, busy(), "html", Options{MinSeverity: Low})) }

func (b browser) shows(want string) {
	b.Helper()
	assert.Equal(b, want, b.text("#count", "#position", "#code mark"))
}

// choose moves down a drop-down with the keyboard, which leaves the focus in it.
func (b browser) choose(selector string, down int) {
	b.eval(`one('` + selector + `').focus()`)
	b.press(strings.Repeat(downKey, down))
}

func useKeys(b browser) {
	b.openBusy()
	b.shows("3 of 3 findings | Step 1 of 4 | name")
	assert.Equal(b, "return", b.text("#code .keyword"))
	b.press("n")
	b.shows("3 of 3 findings | Step 2 of 4 | tidy(name)")
	b.eval(`one('#steps').focus({preventScroll: true})`)
	b.press(endKey)
	b.shows("3 of 3 findings | Step 4 of 4 | query(sql")
	b.click("#previous", 1)
	b.shows("3 of 3 findings | Step 3 of 4 | find(tidy(name))")
	b.press("j")
	b.shows("3 of 3 findings | Step 1 of 2 | location.hash")
	b.press("/store" + enterKey + "n")
	b.shows("1 of 3 findings | Step 2 of 4 | tidy(name)")
	b.press("/x")
	assert.Equal(b, "No finding matches the filters.", b.eval(`one('main').innerText`))
}

func useFilters(b browser) {
	b.openBusy()
	b.choose("#severity", 2)
	b.shows("2 of 3 findings | Step 1 of 2 | location.hash")
	b.press("n")
	b.shows("2 of 3 findings | Step 2 of 2 | log(text")
	assert.Equal(b, "All (2) | log-injection (1) | rule (1) | sql-injection (0)", b.text("#rule option"))
	b.choose("#rule", 1)
	assert.Equal(b, "All (1) | high (0) | low (1)", b.text("#severity option"))
}

func useAddress(b browser) {
	state := func() string {
		return b.eval(`[one('#severity').value, one('#file').value, one('#count').textContent, one('#position').textContent, one('#code mark').textContent]`)
	}
	b.openBusy()
	states := []string{state()}
	for _, act := range []func(){func() { b.choose("#severity", 1) }, func() { b.choose("#severity", 1) }, func() { b.press("j") }, func() { b.press("/web" + enterKey + "n") }} {
		act()
		states = append(states, state())
	}
	require.Equal(b, "low,web,1 of 3 findings,Step 2 of 2,log(text", states[4])
	address := b.eval("location.href")
	b.do("Refresh", "refresh", object{})
	assert.Equal(b, states[4], state(), "after a reload")
	b.visit("about:blank")
	for i := 4; i >= 0; i-- {
		b.do("Back", "back", object{})
		assert.Equal(b, states[i], state(), "back at %d", i)
	}
	b.visit("about:blank")
	b.visit(address)
	assert.Equal(b, states[4], state(), "from the address")
	b.visit(strings.Split(address, "#")[0] + "#finding=gone&rule=gone&step=99&trace=x")
	assert.Equal(b, ",,3 of 3 findings,Step 4 of 4,query(sql", state(), "from the address of another report")
}

func readHostileText(b browser) {
	b.openBusy()
	b.press("jj")
	assert.Equal(b, "low"+hostileMarkup, b.text("#title"))
	assert.Equal(b, hostileMarkup+": Spoor report (incomplete)", b.eval("document.title"))
	assert.Contains(b, b.text("#help"), "a b <img src=x>")
	assert.Empty(b, b.eval(`all('#planted, img, a')`))
}

func readIncompleteScan(b browser) {
	r := sample()
	r.Findings, r.Summary.SkippedPaths = nil, []SkippedPath{{Path: "vendor", Cause: "vendored", Folder: true}}
	b.open(render(b.T, r, "html", Options{}))
	assert.Contains(b, b.eval(`one('#incomplete').innerText`), `src/Store.java:30 syntax error`)
	assert.Contains(b, b.eval(`one('main').innerText`), "the scan is incomplete")
	b.click("#skipped summary", 1)
	assert.Eventually(b, func() bool { return b.text("#skipped td") == "vendor/ | vendored" }, patience, 50*time.Millisecond)
	r.Notices = nil
	b.open(render(b.T, r, "html", Options{}))
	assert.NotContains(b, b.eval(`document.title + document.body.innerText`), "incomplete")
}

func readCoverage(b browser) {
	r, at := long(), Location{File: "app.js", Line: 3}
	r.Coverage = &Coverage{
		EntryPoints: []EntryPoint{{Location: at, Route: "GET /<b>", Callers: "anyone", Checks: []string{"auth"}}},
		Libraries:   []Library{{Name: "acme", Manifests: []string{"package.json"}, Files: 2}},
		Calls:       []UnmodelledCall{{Location: at, Match: "acme:decode", Sinks: []Location{at}, TOML: "[[propagator]]"}},
	}
	b.open(render(b.T, r, "html", Options{}))
	assert.Contains(b, b.eval(`one('#coverage').innerText`), "Coverage: 1 entry point.")
	b.click("#coverage summary", 1)
	assert.Equal(b, "GET /<b>,app.js:3,anyone,auth,acme,2 files,package.json,acme:decode,app.js:3,1,[[propagator]]",
		b.eval(`all('#coverage td').map((cell) => cell.innerText)`))
}

func readFinding(b browser) {
	b.open(render(b.T, long(), "html", Options{}))
	assert.Equal(b, "shop: Spoor report", b.eval("document.title"))
	assert.Equal(b, "What it is. | Escape | the guide | a * b | Sink | Use | escapeHtml(a);\n",
		b.text("#description", "#help ol em", `#help ol ul a[href$="a_b"]`, "#help li code", "#help th", "#help pre"))
	assert.Equal(b, "2 findings, one fix at app.js:10", b.text("#findings .group"))
	assert.Equal(b, "1 of 2: req.query in show (app.js:1) | 2 of 2: req.body in post /a (app.js:2) | 1 more source without a trace.",
		b.text("#trace option", "#more"))
	b.press("j")
	assert.Equal(b, "More sources reach this sink than the report lists.", b.text("#more"))
}

func stepThrough(b browser) {
	b.open(render(b.T, long(), "html", Options{}))
	b.eval(`one('main').scrollTop = 20`)
	b.click("#next", 30)
	assert.Equal(b, "Step 31 of 31 | name", b.text("#position", "#code .value"))
	assert.Equal(b, "true", b.eval(`((r) => one('.value').contains(document.elementFromPoint(r.x + 5, r.y + 5)))(one('.value').getBoundingClientRect())`),
		"the value is in view")
	b.eval(`one('main').scrollTop = 300`)
	b.click("#findings-1", 1)
	assert.Equal(b, "0,0,Step 1 of 31", b.eval(`[one('main').scrollTop, one('#steps').scrollTop, one('#position').textContent]`))
}

func printPage(b browser) {
	b.open(render(b.T, sample(), "html", Options{MinSeverity: Low}))
	var pdf []byte
	require.NoError(b, json.Unmarshal(b.do("Print", "print", object{}), &pdf))
	reader := exec.Command(program(b.T, "pdftotext"), "-layout", "-", "-")
	reader.Stdin = strings.NewReader(string(pdf))
	text, err := reader.Output()
	require.NoError(b, err)
	for _, want := range []string{"syntax error", "Untrusted data reaches a query", "db.query(sql)", "Untrusted data reaches a log", "A query is built from"} {
		assert.Contains(b, strings.Join(strings.Fields(string(text)), " "), want)
	}
	assert.NotContains(b, string(text), "Next step")
}

func TestPageHoldsNoMarkupFromTheReport(t *testing.T) {
	page := render(t, hostile("</script><planted>"), "html", Options{})
	assert.NotContains(t, page, "<planted")
	assert.Contains(t, page, "default-src 'none'")
}
