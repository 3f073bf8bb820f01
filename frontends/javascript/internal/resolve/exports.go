package resolve

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
)

// A choice is a value of "exports" or "imports": a target, null, or further choices. It keeps the
// order of an object's keys, because the first condition that holds decides.
type choice struct {
	key     string // "" in an array
	target  string
	null    bool
	choices []choice
}

// UnmarshalJSON reads the value in one pass, however deep it nests.
func (c *choice) UnmarshalJSON(data []byte) error {
	return c.decode(json.NewDecoder(bytes.NewReader(data)))
}

func (c *choice) decode(d *json.Decoder) error {
	token, err := d.Token()
	c.target, _ = token.(string)
	c.null = token == nil
	open, nested := token.(json.Delim)
	if !nested {
		return err
	}
	for d.More() {
		var inner choice
		if open == '{' {
			if token, err = d.Token(); err != nil {
				return err
			}
			inner.key, _ = token.(string)
		}
		if err := inner.decode(d); err != nil {
			return err
		}
		c.choices = append(c.choices, inner)
	}
	_, err = d.Token()
	return err
}

// byKey returns the members of an object.
func (c *choice) byKey() map[string]choice {
	members := map[string]choice{}
	if c != nil {
		for _, member := range c.choices {
			members[member.key] = member
		}
	}
	return members
}

// targets appends, in order, the targets whose conditions all hold. It stops at a null.
func (c *choice) targets(all []string, holds func(condition string) bool) (_ []string, closed bool) {
	if c == nil || c.null {
		return all, true
	}
	if c.target != "" {
		all = append(all, c.target)
	}
	for _, inner := range c.choices {
		if inner.key == "" || holds(inner.key) {
			if all, closed = inner.targets(all, holds); closed && inner.key != "" {
				return all, true
			}
		}
	}
	return all, false
}

// all returns the targets under any condition.
func (c *choice) all() (targets []string) {
	if c == nil {
		return nil
	}
	if c.target != "" {
		return []string{c.target}
	}
	for _, inner := range c.choices {
		targets = append(targets, inner.all()...)
	}
	return targets
}

// targetsOf lists what a name stands for: first as Node chooses, and then under the other conditions,
// for when Node's choice is build output whose source cannot be found.
func targetsOf(patterns map[string]choice, name string, q request) []string {
	c, star, _ := bestMatch(patterns, name)
	targets, closed := c.targets(nil, q.holds)
	if !closed {
		targets = append(targets, c.all()...)
	}
	for i, target := range targets {
		targets[i] = strings.ReplaceAll(target, "*", star)
	}
	return targets
}

// holds reports whether a condition is one of those under which the import is made.
func (q request) holds(condition string) bool {
	switch condition {
	case "default", "node", "module-sync", "source":
		return true
	case "import":
		return q.mode == Import
	case "require":
		return q.mode == Require
	}
	return len(q.projects) > 0 && slices.Contains(q.projects[0].conditions, condition)
}
