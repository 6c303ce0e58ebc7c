// Package worlds makes the small scenes that tests share: seeded ones full of
// ties and overlaps, and the reference worlds in testdata. Only tests import it.
package worlds

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"thetanet/internal/base/random"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/testkit/external"
	"thetanet/internal/topology"
)

// Kinds names the families of seeded scenes.
var Kinds = []string{"points", "lattice-points", "walls", "lattice-walls", "polygons", "lattice-polygons", "coarse"}

// Seeded makes one scene of a kind.
func Seeded(kind string, seed uint64) *scene.Scene {
	stream := random.New(seed, kind)
	size, unit := int64(100_000), 0.001
	switch kind {
	case "lattice-points", "lattice-walls", "lattice-polygons":
		size, unit = 4+stream.Below(6), 1
	case "coarse":
		size, unit = 8+stream.Below(20), 1e-6 // a few grid steps, so that snapping bends every wall
	}
	point := func() scene.XY {
		return scene.XY{X: float64(stream.Below(size)) * unit, Y: float64(stream.Below(size)) * unit}
	}
	s := &scene.Scene{}
	for i := range 4 + stream.Below(20) {
		s.Sensors = append(s.Sensors, scene.Sensor{ID: fmt.Sprint("n", i), At: point()})
	}
	// One sensor stays clear of every obstacle.
	s.Sensors[0].At.X = -unit
	if kind == "points" || kind == "lattice-points" {
		return s
	}
	for range 1 + stream.Below(5) {
		a, b := point(), point()
		c := point()
		obstacle := scene.Obstacle{Shape: scene.Solid, Loss: math.Inf(1)}
		switch shape := stream.Below(6); {
		case kind == "walls" || kind == "lattice-walls" || shape == 0:
			obstacle.Shape, obstacle.Rings = scene.Thin, [][]scene.XY{[]scene.XY{a, b, c, a}[:2+stream.Below(3)]}
		case shape == 1:
			obstacle.Rings = [][]scene.XY{{a, b, c}}
		case shape == 2:
			obstacle.Rings = [][]scene.XY{{a, b, c, point()}}
		case shape == 3:
			inner := func(p, q scene.XY) scene.XY { return scene.XY{X: (3*p.X + q.X) / 4, Y: (3*p.Y + q.Y) / 4} }
			obstacle.Rings = [][]scene.XY{Rectangle(a, b), Rectangle(inner(a, b), inner(b, a))}
		default:
			obstacle.Rings = [][]scene.XY{Rectangle(a, b)}
		}
		s.Obstacles = append(s.Obstacles, obstacle)
	}
	return s
}

// Rectangle gives the ring with two opposite corners.
func Rectangle(a, b scene.XY) []scene.XY { return []scene.XY{a, {X: b.X, Y: a.Y}, b, {X: a.X, Y: b.Y}} }

// Each checks count scenes of every kind. THETANET_WORLDS multiplies the count, for a longer search.
func Each(t *testing.T, count int, check func(t *testing.T, s *scene.Scene)) {
	if factor, err := strconv.Atoi(os.Getenv("THETANET_WORLDS")); err == nil {
		count *= factor
	}
	if testing.Short() {
		count = count/10 + 1
	}
	for _, kind := range Kinds {
		t.Run(kind, func(t *testing.T) {
			seed := 0
			defer func() {
				if seed < count {
					t.Logf("in worlds.Seeded(%q, %d)", kind, seed)
				}
			}()
			for ; seed < count; seed++ {
				check(t, Seeded(kind, uint64(seed)))
			}
		})
	}
}

// Build fails the test if the scene is refused.
func Build(t testing.TB, s *scene.Scene, options topology.Options) *topology.Topology {
	t.Helper()
	built, err := topology.Build(s, options)
	if err != nil {
		t.Fatal(err)
	}
	return built
}

// Reference is a world whose links, visible pairs and routes are known.
type Reference struct {
	Points     [][2]float64
	Walls      [][3]int
	Theta6     [][2]int
	HalfTheta6 [][2]int `json:"half_theta6"`
	Visible    [][2]int
	Routes     [][]int
}

// Path gives the path of a file in the project's testdata.
func Path(name string) string {
	return filepath.Join(external.Checkout, "testdata", name)
}

// References reads the reference worlds.
func References(t testing.TB) (references []Reference) {
	t.Helper()
	data, err := os.ReadFile(Path("worlds.jsonl"))
	if err != nil {
		t.Fatal(err)
	}
	for line := range bytes.Lines(data) {
		var r Reference
		if err := json.Unmarshal(line, &r); err != nil {
			t.Fatal(err)
		}
		references = append(references, r)
	}
	return references
}

// Scene has a sensor at each point, in order, and chains the solid walls into rings.
func (r Reference) Scene() *scene.Scene {
	s := &scene.Scene{}
	at := func(i int) scene.XY { return scene.XY{X: r.Points[i][0], Y: r.Points[i][1]} }
	for i := range r.Points {
		s.Sensors = append(s.Sensors, scene.Sensor{ID: strconv.Itoa(i), At: at(i)})
	}
	onward := map[int][]int{}
	for _, wall := range r.Walls {
		if wall[2] == 0 {
			ends := []scene.XY{at(wall[0]), at(wall[1])}
			s.Obstacles = append(s.Obstacles, scene.Obstacle{Shape: scene.Thin, Rings: [][]scene.XY{ends}})
		} else {
			onward[wall[0]] = append(onward[wall[0]], wall[1])
		}
	}
	for first := range r.Points {
		var ring []scene.XY
		for i := first; len(onward[i]) > 0; {
			ring = append(ring, at(i))
			next := onward[i][0]
			onward[i], i = onward[i][1:], next
		}
		if len(ring) > 0 {
			s.Obstacles = append(s.Obstacles, scene.Obstacle{Shape: scene.Solid, Rings: [][]scene.XY{ring}})
		}
	}
	return s
}
