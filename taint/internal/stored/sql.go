package stored

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A statement is what some SQL does with columns. It is read loosely, since a mapper's text has
// all of its optional parts at once.
type statement struct {
	written  []mention // each with the name of its parameter
	selected []mention // each with the name that it has in the result; "*" is every column
}

type mention struct {
	Column
	as string
}

// A parameter is replaced by this mark and its number.
const mark = "§"

var (
	quotesAndTags = regexp.MustCompile("[`\"]|</?[a-zA-Z][^<>]*>")
	inserted      = regexp.MustCompile(`(?i)\b(?:insert|replace)\s+(?:ignore\s+)?into\s+(?:\w+\.)?(\w+)(.*?)\bvalues?\b(.*)`)
	updated       = regexp.MustCompile(`(?i)^\s*update\s+(?:\w+\.)?(\w+)(.*?)(?:\bwhere\b.*)?$`)
	assigned      = regexp.MustCompile(`(\w+)\s*=\s*` + mark + `(\d+)`)
	marked        = regexp.MustCompile(mark + `(\d+)`)
	selectList    = regexp.MustCompile(`(?i)\bselect\s+(?:distinct\s+)?(.*?)\s+from\s`)
	selectItem    = regexp.MustCompile(`(?i)^(?:(\w+)\.)?(\w+|\*)(?:\s+(?:as\s+)?'?(\w+)'?)?$`)
	fromTable     = regexp.MustCompile(`(?i)\b(?:from|join)\s+(?:\w+\.)?(\w+)`)
	tableAlias    = regexp.MustCompile(`(?i)^\s+(?:as\s+)?(\w+)`)
)

func parse(sql string, parameter *regexp.Regexp) (s statement) {
	var names []string
	sql = parameter.ReplaceAllStringFunc(sql, func(found string) string {
		name := parameter.FindStringSubmatch(found)[1]
		if _, err := strconv.Atoi(name); err == nil {
			name = "param" + name
		}
		names = append(names, name)
		return mark + strconv.Itoa(len(names)-1)
	})
	sql = strings.Join(strings.Fields(quotesAndTags.ReplaceAllString(sql, " ")), " ")
	write := func(table, column, number string) {
		if n, _ := strconv.Atoi(number); n < len(names) {
			s.written = append(s.written, mention{Column{table, cmp.Or(column, names[n][strings.LastIndexByte(names[n], '.')+1:])}, names[n]})
		}
	}
	if found := inserted.FindStringSubmatch(sql); found != nil {
		columns, given := items(found[2]), items(found[3])
		for i, value := range given {
			// Where the two lists do not pair up, a column has the name of its parameter.
			column := ""
			if len(columns) == len(given) {
				column = columns[i]
			}
			if number := marked.FindStringSubmatch(value); number != nil && number[0] == value {
				write(found[1], column, number[1])
			}
		}
	} else if found := updated.FindStringSubmatch(sql); found != nil {
		for _, pair := range assigned.FindAllStringSubmatch(found[2], -1) {
			write(found[1], pair[1], pair[2])
		}
	} else {
		s.selected = selected(sql)
	}
	return s
}

// items splits a list, with or without parentheses around it, at the commas outside other parentheses.
func items(list string) (found []string) {
	list, enclosed := strings.CutPrefix(strings.TrimSpace(list), "(")
	depth, start := 0, 0
	for i, c := range list + "," {
		switch {
		case c == '(':
			depth++
		case c == ')' && depth > 0:
			depth--
		case depth == 0 && (c == ',' || c == ')'):
			if item := strings.TrimSpace(list[start:i]); item != "" {
				found = append(found, item)
			}
			if start = i + 1; c == ')' && enclosed {
				return found
			}
		}
	}
	return found
}

func selected(sql string) (found []mention) {
	var tables []string
	aliases := map[string]string{}
	for _, at := range fromTable.FindAllStringSubmatchIndex(sql, -1) {
		name := sql[at[2]:at[3]]
		if aliases[name] = name; !slices.Contains(tables, name) {
			tables = append(tables, name)
		}
		if alias := tableAlias.FindStringSubmatch(sql[at[1]:]); alias != nil {
			aliases[alias[1]] = name
		}
	}
	for _, list := range selectList.FindAllStringSubmatch(sql, -1) {
		for _, item := range items(list[1]) {
			parts := selectItem.FindStringSubmatch(item)
			if parts == nil {
				continue
			}
			from := tables
			if table, ok := aliases[parts[1]]; ok {
				from = []string{table}
			}
			for _, table := range from {
				if m := (mention{Column{table, parts[2]}, cmp.Or(parts[3], parts[2])}); !slices.Contains(found, m) {
					found = append(found, m)
				}
			}
		}
	}
	return found
}
