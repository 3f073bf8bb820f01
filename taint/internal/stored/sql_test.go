package stored

import (
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestStatementsAreReadLoosely(t *testing.T) {
	parameter := regexp.MustCompile(`#\{\s*([\w.]+)[^}]*\}`)
	show := func(list []mention) (shown []string) {
		for _, m := range list {
			shown = append(shown, m.String()+"="+m.as)
		}
		return shown
	}
	for sql, want := range map[string][]string{
		"insert into note (`title`, made, body) values (#{name, jdbcType=VARCHAR}, now(), #{n.text})": {"note.title=name", "note.body=n.text"},
		"INSERT INTO app.note title, body, VALUES #{a}, #{b},":                                        {"note.title=a", "note.body=b"},
		"insert into note values (#{title}, md5(#{secret}))":                                          {"note.title=title"},
		"update note set title = #{a}, body=#{b} where owner = #{c}":                                  {"note.title=a", "note.body=b"},
		"select n.title as name, u.*, count(a, b) from note n join person u on a = b":                 {"note.title=name", "person.*=*"},
		"select title from note join person using (id) where a = #{a}":                                {"note.title=title", "person.title=title"},
		"delete from note where title = #{a}":                                                         nil,
		"insert into note ) values ( ( §9":                                                            nil,
	} {
		s := parse(sql, parameter)
		assert.Equal(t, want, show(append(s.written, s.selected...)), sql)
	}
}
