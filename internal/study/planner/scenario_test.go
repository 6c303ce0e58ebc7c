package planner

import (
	"math"
	"path/filepath"
	"testing"

	"thetanet/internal/geometry/scene"
	"thetanet/internal/input/loader"
	"thetanet/internal/input/scenario"
	"thetanet/internal/routing"
)

func TestAPlanKeepsItsRandomObstaclesOnEverySeed(t *testing.T) {
	if testing.Short() {
		t.Skip("its many plans take minutes under the race detector")
	}
	const blocks = "\nobstacles: {random: {count: 6, size: 25}}"
	for name, text := range map[string]string{
		"random":          "nodes: {random: {count: 6, width: 200, height: 150}}" + blocks,
		"walls and grid":  "nodes: {grid: {columns: 3, rows: 3, spacing: 70}}\nobstacles: {random: {count: 6, size: 40, shape: walls}}",
		"list in feet":    "nodes: {units: ft, list: [{x: 900, y: 900}, {x: 1500, y: 1400}]}" + blocks,
		"degrees":         "nodes: {file: n.csv}" + blocks,
		"degrees, a grid": "nodes: {file: n.csv, grid: {columns: 2, rows: 2, spacing: 50}}" + blocks,
		"a wall in feet": "nodes: {random: {count: 6, width: 200, height: 150}}\n" +
			"obstacles: {units: ft, walls: [[[90, 90], [200, 200]]], random: {count: 6, size: 25}}",
	} {
		t.Run(name, func(t *testing.T) {
			out := t.TempDir()
			job := prepare(t, text+"\ntopology: {range: 60}", "n.csv", "id,lon,lat\na,4.900,52.370\nb,4.903,52.372\n")
			if _, err := job.Make(t.Context(), out, silently); err != nil {
				t.Fatal(err)
			}
			s, err := scenario.Load(filepath.Join(out, ScenarioFile), routing.BuiltIn, scenario.Override{Key: "seed", Value: "77"})
			if err != nil {
				t.Fatal(err)
			}
			again, err := loader.Load(s)
			if err != nil || len(again.Obstacles) != len(job.scene.Obstacles) || s.Nodes.Inside != scenario.InsideMove {
				t.Fatal(err, again, s.Nodes)
			}
			wantSame := func(a, b scene.XY) {
				if math.Hypot(a.X-b.X, a.Y-b.Y) > 0.001 {
					t.Errorf("%v has moved to %v", a, b)
				}
			}
			for i, obstacle := range job.scene.Obstacles {
				for corner, at := range obstacle.Rings[0] {
					wantSame(at, again.Obstacles[i].Rings[0][corner])
				}
			}
			for i, sensor := range job.scene.Sensors {
				wantSame(sensor.At, again.Sensors[i].At)
			}
		})
	}
}
