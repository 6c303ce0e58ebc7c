package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"thetanet/internal/base/format"
)

// origins remembers where each key was given. A line above 0 is in the file,
// line -n is the nth override, and 0 is nowhere.
type origins struct {
	filename  string
	overrides []Override
	lines     map[string]int
	// axisPlaces says, by line, where the overrides that a sweep made were written.
	// It is nil unless the scenario is a setting of a sweep.
	axisPlaces map[int]string
	moves      []move
	// hidesPlaces leaves files, lines and flags out of messages.
	hidesPlaces bool
}

func (o origins) isSetting() bool { return o.axisPlaces != nil }

func (o origins) given(key string) bool {
	_, ok := o.lines[key]
	return ok
}

// lineOf gives the line of a key, or else of the nearest section around it that was given.
func (o origins) lineOf(key string) int {
	for ; key != ""; key = parent(key) {
		if line, ok := o.lines[key]; ok {
			return line
		}
	}
	return 0
}

func (o origins) place(line int) string {
	switch {
	case line > 0:
		return fmt.Sprintf("%s:%d", o.filename, line)
	case o.axisPlaces[line] != "":
		return o.axisPlaces[line]
	case line < 0:
		override := o.overrides[-line-1]
		return "--set " + format.Shorten(override.Key+"="+override.Value)
	}
	return cmp.Or(o.filename, "scenario")
}

// aside gives a key's place in brackets, to follow its name.
func (o origins) aside(key string) string {
	if o.hidesPlaces {
		return ""
	}
	return " (" + o.place(o.lineOf(key)) + ")"
}

func (o origins) prefix(line int, key string) string {
	if o.hidesPlaces {
		return key + ": "
	}
	if key == "" {
		return o.place(line) + ": "
	}
	return o.place(line) + ": " + key + ": "
}

var numberedItem = regexp.MustCompile(`\.(\d+)\b`)

// Errorf words a fault that is found after loading, such as an unknown node id,
// as "FILE:LINE: KEY: message", or with the --set flag that gave the key. An item
// of a list is named from 0, as in "traffic.pairs[2]". The format may use %w.
func (s *Scenario) Errorf(key, layout string, args ...any) error {
	key = numberedItem.ReplaceAllString(key, "[$1]")
	return fmt.Errorf("%s%w", s.origins.prefix(s.origins.lineOf(key), key), fmt.Errorf(layout, args...))
}

type fault struct {
	line         int
	key, message string
}

// faults collects what is wrong with a scenario, so that all is told at once.
type faults struct {
	list   []fault
	untold int
	// doubtful holds the keys whose values were not read. Checks that rest on
	// them stay silent, so that one mistake gives one message.
	doubtful []string
}

func (f *faults) addf(line int, key, layout string, args ...any) {
	if len(f.list) == maxFaults {
		f.untold++
		return
	}
	if next := (fault{line, key, fmt.Sprintf(layout, args...)}); !slices.Contains(f.list, next) {
		f.list = append(f.list, next)
	}
}

func (f *faults) full() bool { return len(f.list) == maxFaults }

func (f *faults) doubt(key string) {
	if !f.full() {
		f.doubtful = append(f.doubtful, key)
	}
}

func (f *faults) inDoubt(key string) bool {
	return f.full() || slices.ContainsFunc(f.doubtful, func(other string) bool {
		return within(key, other) || within(other, key)
	})
}

// err gives one line for each fault: the file's in order, then the overrides'.
func (f *faults) err(o origins) error {
	if len(f.list) == 0 {
		return nil
	}
	rank := func(line int) int {
		if line > 0 {
			return line
		}
		return MaxFileBytes - line
	}
	slices.SortStableFunc(f.list, func(a, b fault) int { return rank(a.line) - rank(b.line) })
	var lines []string
	for _, one := range f.list {
		lines = append(lines, o.prefix(one.line, one.key)+one.message)
	}
	if f.untold > 0 {
		lines = append(lines, fmt.Sprintf("%s: and %d more faults", o.filename, f.untold))
	}
	return errors.New(strings.Join(lines, "\n"))
}
