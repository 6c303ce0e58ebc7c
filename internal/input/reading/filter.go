package reading

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
)

// Property is a tag, a column or a JSON member. A nested member has a dotted key, and the elements of a list share one.
type Property struct{ Key, Value string }

// SameKey lets "level" and "tags.level" stand for each other, since converters
// of OpenStreetMap data differ on whether they nest the tags.
func SameKey(a, b string) bool {
	return strings.EqualFold(strings.TrimPrefix(a, "tags."), strings.TrimPrefix(b, "tags."))
}

// Filter maps a property to its accepted values, of which "*" is any. A feature
// must satisfy every property.
type Filter map[string][]string

// Passes reports whether a feature satisfies the filter.
func (f Filter) Passes(p []Property) bool {
	for key, accepted := range f {
		if !has(p, key, accepted) {
			return false
		}
	}
	return true
}

// has reports whether a property has one of the values. The key "*" is any property.
func has(p []Property, key string, values []string) bool {
	return slices.ContainsFunc(p, func(each Property) bool {
		return (key == "*" || SameKey(each.Key, key)) && IsAmong(each.Value, values)
	})
}

// IsAmong reports whether a value is one of those accepted.
// It also looks inside OpenStreetMap's lists, such as level=0;1.
func IsAmong(value string, accepted []string) bool {
	for _, wanted := range accepted {
		if value == wanted || (wanted == "*" && value != "") {
			return true
		}
		for part := range strings.SplitSeq(value, ";") {
			part = strings.TrimSpace(part)
			if strings.EqualFold(part, wanted) || sameNumber(part, wanted) {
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

// Accepts applies the filter and the exclusions. Until something passes, it counts the values of what does not, so
// that an empty result can say what the file does hold.
func (s *State) Accepts(p []Property) bool {
	passes := s.Filter.Passes(p)
	if s.CountsAll || (!passes && s.Accepted == 0) {
		s.ValueCounts.Add(p, s.Filter)
	}
	if !passes {
		s.rejected++
		return false
	}
	if s.Excludes(p) {
		return false
	}
	s.Accepted++
	return true
}

// Excludes tries every property, to learn which of them never excludes anything.
func (s *State) Excludes(p []Property) (isExcluded bool) {
	if len(s.excluded) < len(s.Exclude) && !s.CountsAll {
		s.ValueCounts.Add(p, s.Exclude)
	}
	for key, values := range s.Exclude {
		if !has(p, key, values) {
			continue
		}
		s.excluded[key]++
		isExcluded = true
	}
	return isExcluded
}

// Dropped counts what the filter and the exclusions have left out.
func (s *State) Dropped() int {
	count := s.rejected
	for _, excluded := range s.excluded {
		count += excluded
	}
	return count
}

// ExplainEmpty says why the filter or the exclusions have left nothing, or returns "" if they are not the cause.
func (s *State) ExplainEmpty() string {
	switch {
	case s.Accepted > 0:
	case len(s.excluded) > 0:
		return s.Section + ".exclude leaves none; list fewer values"
	case s.rejected > 0:
		return fmt.Sprintf("%s.filter rejects all of its %s; %s",
			s.Section, format.Counted(s.rejected, "feature"), s.ValueCounts.Explain(s.Filter))
	}
	return ""
}

// WarnOfUnusedExclusions is called once the whole file has been read.
func (s *State) WarnOfUnusedExclusions() {
	for _, key := range slices.Sorted(maps.Keys(s.Exclude)) {
		if s.excluded[key] == 0 {
			s.Warn("%s.exclude leaves out nothing by %q: %s", s.Section, key, s.ValueCounts.Explain(Filter{key: nil}))
		}
	}
}

// TakePartFilter lets one property of the filter choose among an archive's files or a
// workbook's sheets. If it names none, it returns nil, and the property stays a filter of features.
func (s *State) TakePartFilter(key string, parts []string) (named []string) {
	for _, part := range parts {
		if IsAmong(part, s.Filter[key]) || IsAmong(path.Base(part), s.Filter[key]) {
			named = append(named, part)
		}
	}
	if named != nil {
		s.Filter = maps.Clone(s.Filter)
		delete(s.Filter, key)
	}
	return named
}

// CheckPartFilter refuses a filter that was to choose among parts, and has named none.
func (s *State) CheckPartFilter(key string, parts []string) error {
	if wanted := s.Filter[key]; wanted != nil && len(parts) > 1 {
		return fmt.Errorf("no %s is named %s; choose among %s with %s.filter",
			key, List(wanted), List(parts), s.Section)
	}
	return nil
}

// ValueCounts counts the features that have each value of each property.
type ValueCounts map[string]map[string]int

// A ValueCounts keeps only so many values of a property, and so many properties.
const (
	MaxCountedValues = 64
	maxCountedKeys   = 512
)

// Add counts one feature. The properties that a filter names are counted even beyond the limit.
func (v ValueCounts) Add(p []Property, filter Filter) {
	for _, each := range p {
		values := v[each.Key]
		if each.Value == "" || (values == nil && len(v) >= maxCountedKeys && filter[each.Key] == nil) {
			continue
		}
		if values == nil {
			values = map[string]int{}
			v[each.Key] = values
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

// Explain reports what the file has in place of what a filter asks for.
func (v ValueCounts) Explain(filter Filter) string {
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
