package taint_test

import (
	"net/url"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor"
)

func hostOf(address string) string {
	u, err := url.Parse(address)
	if err != nil {
		return ""
	}
	return u.Hostname()
}

func TestTheInputThatATraceShowsPassesTheCheckAndIsHostile(t *testing.T) {
	const notes = "/srv/notes"
	escapes := func(s string) bool { return path.IsAbs(s) || !strings.HasPrefix(path.Join(notes, s), notes+"/") }
	leaves := func(s string) bool {
		host := hostOf(strings.ReplaceAll(s, `\`, "/"))
		return host != "" && host != "example.org" && !strings.HasSuffix(host, ".example.org")
	}
	matches := func(pattern string) func(string) bool { return regexp.MustCompile(pattern).MatchString }
	for _, c := range []struct {
		check, sink     string
		passes, hostile func(string) bool
	}{
		{`path.join("/srv/notes", s).startsWith("/srv/notes")`, `fs.unlinkSync(path.join("/srv/notes", s))`,
			func(s string) bool { return strings.HasPrefix(path.Join(notes, s), notes) }, escapes},
		{`("/srv/notes/" + s).startsWith("/srv/notes/")`, `fs.unlinkSync("/srv/notes/" + s)`, matches(``), escapes},
		{`!s.includes("..")`, `fs.unlinkSync(s)`, func(s string) bool { return !strings.Contains(s, "..") }, escapes},
		{`s.endsWith(".txt")`, `fs.unlinkSync("/srv/notes/" + s)`, matches(`\.txt$`), escapes},
		{`/^[\w =]+$/.test(s)`, `db.query("select * from t where id = " + s)`, matches(`^[\w =]+$`), matches(` OR `)},
		{`!/[;&|]/.test(s)`, `exec("ls " + s)`, matches(`^[^;&|]*$`), matches("[\n>`]|\\$\\(")},
		{`!s.toLowerCase().includes("<script")`, `res.send(s)`,
			func(s string) bool { return !strings.Contains(strings.ToLower(s), "<script") }, matches(`<\w+.*=`)},
		{`s.startsWith("/") && !s.startsWith("//")`, `res.redirect(s)`, matches(`^/[^/]`), leaves},
		{`s.startsWith("https://example.org")`, `res.redirect(s)`, matches(`^https://example\.org`), leaves},
		{`new URL(s).hostname.endsWith("example.org")`, `res.redirect(s)`,
			func(s string) bool { return strings.HasSuffix(hostOf(s), "example.org") }, leaves},
		{`named(s)`, `exec("ls " + s)`, matches(`^[a-z]`), matches("[;|&]")},
	} {
		t.Run(c.check, func(t *testing.T) {
			t.Parallel()
			file := filepath.Join(t.TempDir(), "app.js")
			require.NoError(t, os.WriteFile(file, []byte(`const fs = require("fs"), path = require("path"), { exec } = require("child_process");
const db = new (require("pg").Pool)(), named = (text) => /^[a-z]/.test(text);
require("express")().get("/", (req, res) => {
  const s = req.query.s;
  if (!(`+c.check+`)) return;
  `+c.sink+`;
});`), 0o600))
			r, err := spoor.Scan(t.Context(), spoor.Options{Paths: []string{file}})
			require.NoError(t, err)
			require.Len(t, r.Findings, 1)
			var inputs []string
			for _, step := range r.Findings[0].Traces[0].Steps {
				if found := regexp.MustCompile(` lets (.*) through$`).FindStringSubmatch(step.Message); found != nil {
					input, err := strconv.Unquote(found[1])
					require.NoError(t, err)
					inputs = append(inputs, input)
				}
			}
			require.Len(t, inputs, 1)
			assert.True(t, c.passes(inputs[0]), "%q does not pass", inputs[0])
			assert.True(t, c.hostile(inputs[0]), "%q is harmless", inputs[0])
		})
	}
}
