package reading

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// ValueCounts counts the features that have each value of each property.
type ValueCounts map[string]map[string]int

// A ValueCounts keeps only so many values of a property, and so many properties.
const (
	MaxCountedValues = 64
	maxCountedKeys   = 512
)

// Add counts one feature. The properties that a filter names are counted even beyond the limit.
func (v *ValueCounts) Add(p []Property, filter Filter) {
	if *v == nil {
		*v = ValueCounts{}
	}
	for _, each := range p {
		values := (*v)[each.Key]
		if each.Value == "" || (values == nil && len(*v) >= maxCountedKeys && filter[each.Key] == nil) {
			continue
		}
		if values == nil {
			values = map[string]int{}
			(*v)[each.Key] = values
		}
		if len(values) < MaxCountedValues || values[each.Value] > 0 {
			values[each.Value]++
		}
	}
}

// Values lists a property's values, commonest first.
func (v ValueCounts) Values(key string) []string {
	return slices.SortedFunc(maps.Keys(v[key]), func(a, b string) int {
		return cmp.Or(v[key][b]-v[key][a], cmp.Compare(a, b))
	})
}

// explain reports what the file has in place of what a filter asks for.
func (v ValueCounts) explain(filter Filter) string {
	keys := slices.Sorted(maps.Keys(v))
	var parts []string
	for _, wanted := range slices.Sorted(maps.Keys(filter)) {
		if i := slices.IndexFunc(keys, func(key string) bool { return SameKey(key, wanted) }); i >= 0 {
			parts = append(parts, fmt.Sprintf("%q has the values %s", wanted, List(v.Values(keys[i]))))
			continue
		}
		isUnlike := func(key string) bool { return !strings.Contains(key, wanted) }
		similar := slices.DeleteFunc(slices.Clone(keys), isUnlike)
		if len(similar) == 0 {
			similar = keys
		}
		parts = append(parts, fmt.Sprintf("none has the property %q (found: %s)", wanted, List(similar)))
	}
	return strings.Join(parts, "; ")
}
