package internal_test

import (
	"go/build"
	"reflect"
	"slices"
	"strings"
	"testing"

	"thetanet/internal/routing"
)

// ownImports gives the packages of this project that one imports, directly or not.
func ownImports(t *testing.T, name string) []string {
	t.Helper()
	pkg, err := build.ImportDir(name, 0)
	if err != nil {
		t.Fatal(err)
	}
	var all []string
	for _, path := range pkg.Imports {
		if own, found := strings.CutPrefix(path, "thetanet/internal/"); found {
			all = append(append(all, own), ownImports(t, own)...)
		} else if path == "thetanet/protocol" {
			all = append(append(all, "protocol"), ownImports(t, "../protocol")...)
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func TestNodesCannotReachBeyondTheirNeighbourhood(t *testing.T) {
	for name, allowed := range map[string][]string{
		"geom":            nil,
		"scheduler":       nil,
		"../protocol":     {"geom"},
		"trickle":         {"geom", "protocol"},
		"routing/rpl":     {"geom", "outcome", "protocol", "routing/rpl/lowpan", "trickle"},
		"routing":         {"geom", "outcome", "protocol", "routing/rpl", "routing/rpl/lowpan", "trickle"},
		"node/hello":      {"geom", "outcome", "protocol", "trickle"},
		"node":            {"geom", "prefetch", "protocol"},
		"node/forwarding": {"geom", "outcome", "protocol", "routing", "routing/rpl", "routing/rpl/lowpan", "trickle"},
	} {
		if got := ownImports(t, name); !slices.Equal(got, allowed) {
			t.Errorf("%s imports %v, want %v", name, got, allowed)
		}
	}
}

func TestTheHeaderIsAFixedSizeValue(t *testing.T) {
	var check func(reflect.Type)
	check = func(of reflect.Type) {
		if of.Kind() == reflect.Struct {
			for field := range of.Fields() {
				check(field.Type)
			}
		} else if of.Kind() == reflect.Array {
			check(of.Elem())
		} else if of.Kind() > reflect.Uint64 {
			t.Errorf("the header holds a %s", of)
		}
	}
	check(reflect.TypeFor[routing.Envelope]())
}
