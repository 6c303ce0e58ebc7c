package scenario

import (
	"errors"
	"iter"
	"maps"
	"reflect"
	"slices"

	"gopkg.in/yaml.v3"
)

// Selector chooses sensors: all of them, those with the listed ids, or those whose row of nodes.file
// has the given values, as a filter matches them. Exactly one of its fields is set.
type Selector struct {
	IsAll   bool
	IDs     []string
	Columns map[string][]string
}

// The forms of a Selector, other than the word all.
var (
	selectorType    = reflect.TypeFor[Selector]()
	selectorIDs     = field{typ: stringsType}
	selectorColumns = field{typ: reflect.TypeFor[map[string][]string]()}
)

func (s Selector) written() any {
	switch {
	case s.IsAll:
		return GroupAll
	case s.Columns != nil:
		return s.Columns
	}
	return s.IDs
}

func (d *decoder) selector(target *Selector, f field, n *yaml.Node, key string) {
	switch {
	case n.Kind == yaml.ScalarNode && n.Value == GroupAll:
		target.IsAll = true
	case n.Kind == yaml.MappingNode:
		d.value(reflect.ValueOf(&target.Columns).Elem(), selectorColumns, n, key)
	case !isNull(n):
		d.value(reflect.ValueOf(&target.IDs).Elem(), selectorIDs, n, key)
	}
	if !target.IsAll && len(target.IDs)+len(target.Columns) == 0 {
		d.mismatch(f, n, key, errors.New("that chooses no sensor"))
	}
}

// Selectors yields each selector that was given, with its key.
func (s *Scenario) Selectors() iter.Seq2[string, *Selector] {
	return func(yield func(string, *Selector) bool) {
		if s.HasLeaves() && !yield(LeavesKey, s.Nodes.Leaves) {
			return
		}
		for _, class := range s.Classes() {
			if class.From != nil && !yield(class.Key("from"), class.From) {
				return
			}
			if class.To != nil && !yield(class.Key("to"), class.To) {
				return
			}
		}
	}
}

// SelectsByColumn reports whether a selector needs the columns of nodes.file.
func (s *Scenario) SelectsByColumn() bool {
	for _, selector := range s.Selectors() {
		if selector.Columns != nil {
			return true
		}
	}
	return false
}

func (c checker) selectors() {
	for key, selector := range c.Selectors() {
		c.distinct(key, selector.IDs)
		if selector.Columns != nil && c.Nodes.File == "" {
			c.conflictf(key, "nodes.file", "only the sensors of a file have columns; list their ids, as in [a, b]")
		}
		for _, column := range slices.Sorted(maps.Keys(selector.Columns)) {
			if len(selector.Columns[column]) == 0 {
				c.refusef(join(key, column), `an empty list accepts nothing; give a value, or "*" for any`)
			}
		}
	}
}
