package topology_test

import (
	"fmt"
	"math"
	"testing"

	"thetanet/internal/geometry/scene"
	"thetanet/internal/testkit/worlds"
	"thetanet/internal/topology"
)

func TestNodesAboveOneAnotherOnAFacadeStayOutdoors(t *testing.T) {
	house := scene.Obstacle{Loss: math.Inf(1), Rings: [][]scene.XY{worlds.Rectangle(scene.XY{}, scene.XY{X: 9, Y: 9})}}
	s := &scene.Scene{Physical: scene.Physical{Is3D: true, HasHeights: true}, Obstacles: []scene.Obstacle{house}}
	s.Sensors = []scene.Sensor{{ID: "street", At: scene.XY{X: -5, Y: 4}}}
	for i := range 6 {
		s.Sensors = append(s.Sensors, scene.Sensor{ID: fmt.Sprint("n", i), At: scene.XY{Y: 4}, Z: float64(i)})
	}
	built := worlds.Build(t, s, topology.Options{Graph: "fenced-theta6"})
	if len(built.Sensors) != len(s.Sensors) {
		t.Fatalf("only %v are left", built.Names)
	}
	for _, node := range built.Sensors {
		if !built.Sees(node, built.Lookup("street")) {
			t.Errorf("%s is hidden from the street", built.Names[node])
		}
	}
}
