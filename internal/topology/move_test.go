package topology_test

import (
	"math"
	"slices"
	"testing"

	"thetanet/internal/geometry/scene"
	"thetanet/internal/testkit/worlds"
	"thetanet/internal/topology"
)

func TestASensorInsideMovesToTheNearestFreePlace(t *testing.T) {
	house := func(x float64) scene.Obstacle {
		return scene.Obstacle{Rings: [][]scene.XY{worlds.Rectangle(scene.XY{X: x}, scene.XY{X: x + 10, Y: 10})}}
	}
	// The wall that the two houses share is nearer, but leads nowhere.
	s := &scene.Scene{
		Sensors:   []scene.Sensor{{ID: "a", At: scene.XY{X: 9, Y: 3}}},
		Relays:    []scene.Sensor{{ID: "kept", At: scene.XY{X: 5, Y: 12}}, {ID: "buried", At: scene.XY{X: 5, Y: 5}}},
		Obstacles: []scene.Obstacle{house(0), house(10)},
	}
	built := worlds.Build(t, s, topology.Options{Graph: "fenced-theta6", SensorsInside: topology.MoveOut})
	if got := built.Grid.Position(built.Points[built.Lookup("a")]); got != (scene.XY{X: 9, Y: -0.1}) || math.Abs(built.Moved["a"]-3.1) > 1e-9 {
		t.Errorf("moved by %g to %v", built.Moved["a"], got)
	}
	if kept := built.Lookup("kept"); built.Kinds[kept] != topology.Relay || built.Relays() != 1 || built.Lookup("buried") != topology.NoNode {
		t.Errorf("got the nodes %v", built.Names)
	}
}

func TestMovingLeavesNoSensorOut(t *testing.T) {
	moved := 0
	worlds.Each(t, 40, func(t *testing.T, s *scene.Scene) {
		dropping := worlds.Build(t, s, topology.Options{Graph: "theta6"})
		moving := worlds.Build(t, s, topology.Options{Graph: "theta6", SensorsInside: topology.MoveOut})
		if len(moving.Buried) > 0 {
			t.Fatalf("left out %v", moving.Buried)
		}
		for id := range moving.Moved {
			if moved++; !slices.Contains(dropping.Buried, id) {
				t.Fatalf("%s was moved, though free", id)
			}
		}
	})
	if moved == 0 {
		t.Error("no sensor was moved")
	}
}

func TestATieBetweenWallsBreaksAlikeOnEveryGrid(t *testing.T) {
	square := worlds.Rectangle(scene.XY{X: 90, Y: 40}, scene.XY{X: 110, Y: 60})
	// Its centre is equally near to all walls until it is rounded, to one side or the other.
	offGrid := worlds.Rectangle(scene.XY{X: 90.000004, Y: 39.999994}, scene.XY{X: 110.000004, Y: 59.999994})
	others := [][]scene.Sensor{
		nil,
		{{ID: "shifts the origin", At: scene.XY{X: -333.3, Y: -7}}},
		{{ID: "widens the step", At: scene.XY{X: 5000}}},
		{{ID: "widens it more", At: scene.XY{Y: -50_000}}},
		{{ID: "on a wall", At: scene.XY{X: 99.9, Y: 40}}},
	}
	for _, ring := range [][]scene.XY{square, offGrid} {
		for first := range ring {
			for _, relays := range others {
				s := &scene.Scene{
					Sensors:   []scene.Sensor{{ID: "a", At: scene.XY{X: ring[0].X + 10, Y: ring[0].Y + 10}}},
					Relays:    relays,
					Obstacles: []scene.Obstacle{{Rings: [][]scene.XY{slices.Concat(ring[first:], ring[:first])}}},
				}
				built := worlds.Build(t, s, topology.Options{Graph: "fenced-theta6", SensorsInside: topology.MoveOut})
				got := built.Grid.Position(built.Points[built.Lookup("a")])
				if math.Hypot(got.X-100, got.Y-39.9) > 1e-4 {
					t.Errorf("from corner %d of %v, beside %v: moved to %v", first, ring, relays, got)
				}
			}
		}
	}
}
