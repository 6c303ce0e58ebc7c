package mapfile

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
)

// property is a tag, a column or a JSON member. A nested member has a dotted
// key, and the elements of a list share one.
type property struct{ key, value string }

type properties []property

// value gives the first value of a key, or "".
func (p properties) value(key string) string {
	for _, each := range p {
		if sameKey(each.key, key) {
			return each.value
		}
	}
	return ""
}

// sameKey lets "level" and "tags.level" stand for each other, since converters
// of OpenStreetMap data differ on whether they nest the tags.
func sameKey(a, b string) bool {
	return strings.EqualFold(strings.TrimPrefix(a, "tags."), strings.TrimPrefix(b, "tags."))
}

// Filter maps a property to its accepted values, of which "*" is any. A feature
// must satisfy every property.
type Filter map[string][]string

func (f Filter) passes(p properties) bool {
	for key, accepted := range f {
		if !p.has(key, accepted) {
			return false
		}
	}
	return true
}

// has reports whether a property has one of the values. The key "*" is any property.
func (p properties) has(key string, values []string) bool {
	return slices.ContainsFunc(p, func(each property) bool {
		return (key == "*" || sameKey(each.key, key)) && isAmong(each.value, values)
	})
}

// isAmong also looks inside OpenStreetMap's lists, such as level=0;1.
func isAmong(value string, accepted []string) bool {
	for _, wanted := range accepted {
		if value == wanted || (wanted == "*" && value != "") {
			return true
		}
		for part := range strings.SplitSeq(value, ";") {
			if part = strings.TrimSpace(part); strings.EqualFold(part, wanted) || sameNumber(part, wanted) {
				return true
			}
		}
	}
	return false
}

// sameNumber equates 1 with 1.0, but not with 001, which is more likely a code.
func sameNumber(a, b string) bool {
	if !strings.Contains(a, ".") && !strings.Contains(b, ".") {
		return false
	}
	x, errA := strconv.ParseFloat(a, 64)
	y, errB := strconv.ParseFloat(b, 64)
	return errA == nil && errB == nil && x == y
}

// Survey counts the features that have each value of each property. It keeps
// only the first SurveyValues values of a property.
type Survey map[string]map[string]int

// The bounds on a survey's size.
const (
	SurveyValues = 64
	surveyKeys   = 512
)

func (s *Survey) add(p properties, filter Filter) {
	if *s == nil {
		*s = Survey{}
	}
	for _, each := range p {
		values := (*s)[each.key]
		if each.value == "" || (values == nil && len(*s) >= surveyKeys && filter[each.key] == nil) {
			continue
		}
		if values == nil {
			values = map[string]int{}
			(*s)[each.key] = values
		}
		if len(values) < SurveyValues || values[each.value] > 0 {
			values[each.value]++
		}
	}
}

// Values lists a property's values, commonest first.
func (s Survey) Values(key string) []string {
	return slices.SortedFunc(maps.Keys(s[key]), func(a, b string) int {
		return cmp.Or(s[key][b]-s[key][a], cmp.Compare(a, b))
	})
}

// explain tells what the file has in place of what a filter asks for.
func (s Survey) explain(filter Filter) string {
	keys := slices.Sorted(maps.Keys(s))
	var parts []string
	for _, wanted := range slices.Sorted(maps.Keys(filter)) {
		if i := slices.IndexFunc(keys, func(key string) bool { return sameKey(key, wanted) }); i >= 0 {
			parts = append(parts, fmt.Sprintf("%q has the values %s", wanted, listed(s.Values(keys[i]))))
			continue
		}
		similar := slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return !strings.Contains(key, wanted) })
		if len(similar) == 0 {
			similar = keys
		}
		parts = append(parts, fmt.Sprintf("none has the property %q (found: %s)", wanted, listed(similar)))
	}
	return strings.Join(parts, "; ")
}

// listed names more than a Tally does, for a reader who must choose among them.
func listed(names []string) string {
	const most = 20
	if len(names) == 0 {
		return "none"
	}
	var shown []string
	for _, name := range names[:min(len(names), most)] {
		shown = append(shown, format.Shorten(name))
	}
	if len(names) > most {
		shown = append(shown, "…")
	}
	return strings.Join(shown, ", ")
}
