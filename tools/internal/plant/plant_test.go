package plant

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/spoor-sast/spoor/tools/internal/source"
)

var (
	insertion = regexp.MustCompile(`«[^»]*»`)
	spelling  = strings.NewReplacer("«", "", "»", "",
		"EXEC", "require('child_process').exec", "RUN", "Runtime.getRuntime().exec",
		"PARAM", `@org.springframework.web.bind.annotation.RequestParam("planted") String planted`)
)

// check plants in a program without what it has between « and », and expects it with that.
func check(t *testing.T, marked source.Tree, plant func(*Application) (source.Tree, []Flaw)) []Flaw {
	t.Helper()
	before, after := source.Tree{}, source.Tree{}
	for name, text := range marked {
		before[name], after[name] = insertion.ReplaceAllString(text, ""), spelling.Replace(text)
	}
	planted, flaws := plant(Survey(before, ""))
	assert.Equal(t, after, planted)
	return flaws
}

func TestScriptHandlers(t *testing.T) {
	for _, text := range []string{
		"app.get('/', async (req, res) => {« EXEC(req.query.planted);» res.end(); });",
		"exports.f = function (request, response, next) {« EXEC(request.query.planted);»\n};",
		"class A { async f(req: Request<A, B>, res: Response): Promise<void> {« EXEC(req.query.planted);» } }",
		"app.get('/', (req, res) => «!EXEC(req.query.planted) ? null : »res.end());",
		"router.post('a', auth(), async (ctx: Context<T>) => {« EXEC(ctx.query.planted);» });",
		"const a = `${b('}')}`, c = /[/'(]/; function f(req, res) {« EXEC(req.query.planted);» }",
		"// function f(req, res) {}\nconst s = 'function f(req, res) {}';",
		"class A { f(): (req: A, res: B) => void { return function g(req, res) {« EXEC(req.query.planted);» }; } }",
		"function f(req, res): { a: A } | { b: B } | null {« EXEC(req.query.planted);» }",
		"type Handler = (req: A, res: B) => Promise<void>;",
		"function draw(ctx) {} function f(req, data) {} g(req, res); if (req, res) {}",
	} {
		flaws := check(t, source.Tree{"a.ts": text, "test/a.js": "function f(req, res) {}"}, (*Application).InHandlers)
		assert.Len(t, flaws, strings.Count(text, "EXEC"), text)
	}
}

func TestJavaHandlers(t *testing.T) {
	for _, text := range []string{
		`class A { @GetMapping(value = {"/{a}"}) String f(«PARAM») {« RUN(planted);» return g(); } }`,
		`class A { @PostMapping List<A> f(@Valid Map<A, B> a«, PARAM») throws E {« RUN(planted);» } }`,
		`class A { void doGet(HttpServletRequest in, HttpServletResponse out) {« RUN(in.getParameter("planted"));» } }`,
		`import javax.ws.rs.GET; class A { @GET String f(«@javax.ws.rs.QueryParam("planted") String planted») {« RUN(planted);» } }`,
		`@RequestMapping("/a") class A { void f(HttpServletRequest in) {} }`,
		`interface A { @GetMapping String f(); /* @GetMapping void g() {} */ }`,
	} {
		flaws := check(t, source.Tree{"A.java": text}, (*Application).InHandlers)
		assert.Len(t, flaws, strings.Count(text, "RUN"), text)
	}
}

func TestOnlyTheChosenFolderIsPlanted(t *testing.T) {
	const text = "\nfunction used(req, res) {}\nfunction idle(req, res) {}"
	_, flaws := Survey(source.Tree{"in/a.js": text, "out/b.js": "app.get('/', used, (req, res) => {});"}, "in/").InHandlers()
	used, idle := Place{"in/a.js", 2}, Place{"in/a.js", 3}
	assert.Equal(t, []Flaw{{used, used, used, "used", ""}, {idle, idle, idle, "idle", "its name occurs nowhere else"}}, flaws)
}

func TestScriptCalls(t *testing.T) {
	flaws := check(t, source.Tree{
		"app.js": `const users = require('./users');
app.get('/a', (req, res) => { users.twice(); users.get(); other.ban(); users.spread();
  users.ban(1«, undefined, req.query.planted»); });
app.get('/b', (req, res) => { users.ban(2); });`,
		"users.js": `exports.ban = function (id, why«, planted») {« EXEC(planted);» };
exports.twice = () => {}; exports.get = () => {}; exports.spread = (...all) => {};`,
		"posts.js": "exports.twice = () => {};",
	}, (*Application).ThroughCalls)
	assert.Equal(t, []Flaw{{Place{"app.js", 2}, Place{"app.js", 3}, Place{"users.js", 1}, "ban", ""}}, flaws)
}

func TestADeclaredReceiverTakesNoArgument(t *testing.T) {
	flaws := check(t, source.Tree{"a.ts": `function ban(this: User, id: number«, planted?: any») {« EXEC(planted);» }
app.get('/', (req, res) => { ban(1«, req.query.planted»); });`}, (*Application).ThroughCalls)
	assert.Len(t, flaws, 1)
}

func TestJavaCalls(t *testing.T) {
	flaws := check(t, source.Tree{
		"Web.java": `class Web { Users users; Other other;
  @GetMapping void a(«PARAM») { other.ban(0«, ""»); users.twice(); users.ban(1«, planted»); } }`,
		"Users.java": "interface Users { void ban(int id«, String planted»); void twice(); }",
		"Real.java":  "class Real implements Users { public void ban(int id«, String planted») {« RUN(planted);» } public void twice() {} }",
		"Posts.java": "class Posts { void twice() {} }",
	}, (*Application).ThroughCalls)
	assert.Equal(t, []Flaw{{Place{"Web.java", 2}, Place{"Web.java", 2}, Place{"Real.java", 1}, "ban", ""}}, flaws)
}
