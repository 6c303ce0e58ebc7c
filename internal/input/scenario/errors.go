package scenario

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"thetanet/internal/base/lists"
)

type keyError struct {
	line         int
	key, message string
}

// errorList collects a scenario's errors, so that all are reported together.
type errorList struct {
	list    []keyError
	omitted int
	// invalid holds the keys whose values could not be read. Checks that depend on
	// them stay silent, so that one mistake gives one message.
	invalid []string
}

func (f *errorList) addf(line int, key, layout string, args ...any) {
	if f.full() {
		f.omitted++
		return
	}
	if next := (keyError{line, key, fmt.Sprintf(layout, args...)}); !slices.Contains(f.list, next) {
		f.list = append(f.list, next)
	}
}

func (f *errorList) full() bool { return len(f.list) == maxErrors }

func (f *errorList) markInvalid(key string) {
	if !f.full() {
		f.invalid = append(f.invalid, key)
	}
}

func (f *errorList) isInvalid(key string) bool {
	return f.full() || slices.ContainsFunc(f.invalid, func(other string) bool {
		return within(key, other) || within(other, key)
	})
}

// err returns one line for each error: the file's in order, then the overrides'.
func (f *errorList) err(o origins) error {
	if len(f.list) == 0 {
		return nil
	}
	rank := func(line int) int {
		if line > 0 {
			return line
		}
		return MaxFileBytes - line
	}
	slices.SortStableFunc(f.list, func(a, b keyError) int { return rank(a.line) - rank(b.line) })
	lines := lists.Map(f.list, func(one keyError) string { return o.prefix(one.line, one.key) + one.message })
	if f.omitted > 0 {
		lines = append(lines, fmt.Sprintf("%s: and %d more errors", o.filename, f.omitted))
	}
	return errors.New(strings.Join(lines, "\n"))
}
