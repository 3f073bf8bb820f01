package queries

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type schemaNode struct {
	Properties map[string]schemaNode
	Enum       []any
	Defs       map[string]schemaNode `json:"$defs"`
}

func TestSchemaAndReferenceHaveEveryKey(t *testing.T) {
	var root schemaNode
	require.NoError(t, json.Unmarshal([]byte(Schema), &root))
	page, err := os.ReadFile("../docs/configuration.md")
	require.NoError(t, err)

	root.Defs["file"] = root
	tables := map[string][]string{"file": fileKeys, "rule": ruleKeys, "scan": scanKeys, "suppress": suppressKeys, "condition": conditionKeys, "shape": shapeKeys}
	for _, kind := range kinds {
		tables[string(kind)] = keysOf(kind)
	}
	for name, keys := range tables {
		assert.ElementsMatch(t, keys, slices.Collect(maps.Keys(root.Defs[name].Properties)), name)
		for _, key := range keys {
			assert.Contains(t, string(page), key)
		}
	}
	for _, c := range []struct {
		table, key string
		names      []string
	}{
		{"rule", "severity", severities[1:]}, {"propagator", "kind", transferNames}, {"propagator", "position", positionNames[1:]},
		{"guard", "when", whenNames}, {"guard", "check", checkNames}, {"view", "as", aspectNames}, {"shape", "is", shapeNames[1:]},
	} {
		assert.Equal(t, fmt.Sprint(c.names), fmt.Sprint(root.Defs[c.table].Properties[c.key].Enum))
	}
}
