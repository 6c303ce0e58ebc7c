package internal_test

import (
	"reflect"
	"testing"

	"thetanet/internal/routing"
)

func TestNodesCannotReachBeyondTheirNeighbourhood(t *testing.T) {
	allowed := []string{"base/lists", "base/outcome", "base/prefetch", "geometry/geom", "geometry/graphs", "protocol", "routing", "node"}
	for _, name := range append(packages(t), "../protocol") {
		if rank([]string{"routing", "node", "../protocol"}, name) < 0 {
			continue
		}
		for _, imported := range ownImports(t, name) {
			if rank(allowed, imported) < 0 {
				t.Errorf("%s imports %s, directly or not", name, imported)
			}
		}
	}
}

func TestTheGeometryAndTheSchedulerStandAlone(t *testing.T) {
	for _, name := range []string{"geometry/geom", "scheduler"} {
		if imported := ownImports(t, name); len(imported) > 0 {
			t.Errorf("%s imports %v", name, imported)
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
