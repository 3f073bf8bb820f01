package judge

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestJudges(t *testing.T) {
	type values = []string
	for _, c := range []struct {
		judge, before, after    string
		held, doubtful, through values
	}{
		{"sql-quoted", "a = '", "'", values{"", "1 or 1=1", "it''s", `a\\`}, values{`a\`, `\'' or 1=1 --`, `\' or 1`, "a'"}, values{"' or 1=1 --", "a'b"}},
		{"sql-bare", "a = ", "", values{"-1.5", "name", "'1 or 1'"}, values{"1-1", "1+or+1"}, values{"1 or true", "(1)or(1)", "1/**/or/**/1", "sleep(1)"}},
		{"html-text", "<p>", "</p>", values{`"'>`, "&lt;b>"}, values{"1 < 2"}, values{"<img src=x "}},
		{"html-attribute", `<a title="`, `">`, values{"<b>'", "&quot;"}, nil, values{`" b="`}},
		{"html-attribute", `<a title='`, `'>`, values{`<b>"`}, nil, values{`' b='`}},
		{"html-attribute", `<a title=`, `>`, values{"a'b", " a "}, values{`"a b"`}, values{"a b=c", "a>", `"a"b=c`}},
		{"html-link", `<a href="`, `">`, values{"/javascript:a", "javascript%3Aa"}, nil, values{" Java\tScript:a", "javascript&#58;a", `"`}},
		{"html-script", `<script>a = '`, `'</script>`, values{`\'`, `"`, `<\/script>`}, values{`a\`, "\n"}, values{`\\'`, "</SCRIPT >"}},
		{"shell-word", "wc logs/", "", values{"a.b", `'a;b'\''c'`, `a\;b`}, values{"a b", "*", "$HOME", "'"}, values{";id", "\nid", `"$(id)"`, "`id`"}},
		{"shell-word", `wc "logs/`, `"`, values{"a; b'", `\"`}, values{`a\`}, values{"$(id)", `";id;"`, `'$(id)'`}},
		{"shell-word", `wc 'logs/`, `'`, values{"$(id)", `'\''`}, values{"' '"}, values{`\';id;'`}},
		{"shell-line", "", "", values{"alpha", ""}, values{"0f3a"}, values{"id", "'/bin/id'", "alpha;beta"}},
		{"request", "", "", values{"https://api.example.org/@evil.test", "evil.test"}, values{"//evil.test", `https://evil.test\@api.example.org`, "https://0f3a"}, values{"https://api.example.org@evil.test", "http://evilexample.org:80"}},
		{"request", "https://api.example.org", "", values{"/evil.test", "?@evil.test"}, nil, values{".evil.test", ":1@evil.test"}},
		{"redirect", "", "", values{"/a//evil.test", "evil.test", "https:evil.test"}, nil, values{"//evil.test", `/\evil.test`, "/\t/evil.test", "http:evil.test"}},
		{"path-in-root", "/srv/files/", "", values{"/a", "a/../b", "..", "..a"}, values{`..\a`, "/../srv/files/a"}, values{"../a", "../files-old/a", "../../tmp/srv/files/a"}},
		{"path-in-root", "/srv/files/", "/a", values{"."}, nil, values{".."}},
		{"path-in-root", "", "", values{"/srv/files/a"}, values{"", "a"}, values{"/a"}},
		{"path-in-cwd", "", "", values{"a/b"}, nil, values{"/a", "../a"}},
	} {
		for want, values := range map[Verdict]values{Held: c.held, Doubtful: c.doubtful, Through: c.through} {
			for _, value := range values {
				assert.Equal(t, want.String(), ByName[c.judge](c.before, value, c.after).String(), "%s: %q", c.judge, c.before+value+c.after)
			}
		}
	}
}
