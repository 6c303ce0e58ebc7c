package structure

import (
	"math"
	"testing"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/topology/walls"
)

func at(x, y int32, z float64) Place { return Place{geom.Point{X: x, Y: y}, z} }

func line(coordinates ...int32) (points []geom.Point) {
	for i := 0; i < len(coordinates); i += 2 {
		points = append(points, geom.Point{X: coordinates[i], Y: coordinates[i+1]})
	}
	return points
}

func block(west, south, east, north int32, loss float64, extent scene.Extent) Obstacle {
	ring := line(west, south, east, south, east, north, west, north)
	return Obstacle{walls.Outline{Rings: [][]geom.Point{ring}, Loss: loss}, extent}
}

func thin(loss float64, extent scene.Extent, coordinates ...int32) Obstacle {
	return Obstacle{walls.Outline{Shape: scene.Thin, Rings: [][]geom.Point{line(coordinates...)}, Loss: loss}, extent}
}

// These are the lines that a march in small steps cannot judge: through corners, along walls, and on slabs and roofs.
func TestLinesThatTouchWallsRoofsAndSlabs(t *testing.T) {
	house := block(10, 10, 20, 20, 7, scene.Extent{Top: 6})
	neighbour := block(20, 10, 30, 20, 9, scene.Extent{Top: 3})
	zigzag := thin(5, scene.Extent{}, 10, 0, 10, 15, 20, 15, 20, 30)
	upstairs := thin(5, scene.Extent{Floors: []int{3}}, 15, 0, 15, 30)
	room := block(10, 10, 20, 20, 7, scene.Extent{Floors: []int{0}})
	for name, c := range map[string]struct {
		obstacles []Obstacle
		storey    float64
		from, to  Place
		want      Path
	}{
		"along a wall":         {[]Obstacle{house}, 0, at(0, 10, 1), at(30, 10, 1), Path{}},
		"past a corner":        {[]Obstacle{house}, 0, at(0, 20, 1), at(20, 0, 1), Path{}},
		"along a roof":         {[]Obstacle{house}, 0, at(0, 15, 6), at(30, 15, 6), Path{}},
		"over an eave":         {[]Obstacle{house}, 0, at(15, 15, 9), at(25, 15, 3), Path{}},
		"from a wall outwards": {[]Obstacle{house}, 0, at(10, 15, 1), at(0, 15, 1), Path{}},
		"from a wall inwards":  {[]Obstacle{house}, 0, at(10, 15, 1), at(14, 15, 1), Path{1, 7, 4, 0}},
		"within a building":    {[]Obstacle{house}, 0, at(11, 15, 1), at(14, 15, 5), Path{0, 0, 5, 0}},
		"down through a roof":  {[]Obstacle{house}, 0, at(15, 15, 6), at(15, 15, 2), Path{1, 7, 4, 0}},
		"a party wall":         {[]Obstacle{house, neighbour}, 0, at(15, 15, 1), at(25, 15, 1), Path{1, 9, 10, 0}},
		"above a party wall":   {[]Obstacle{house, neighbour}, 0, at(15, 15, 4), at(25, 15, 4), Path{1, 7, 5, 0}},
		"along a party wall":   {[]Obstacle{house, neighbour}, 0, at(20, 0, 1), at(20, 30, 1), Path{2, 14, 10, 0}},
		"along a zigzag":       {[]Obstacle{zigzag}, 0, at(0, 15, 1), at(30, 15, 1), Path{1, 5, 0, 0}},
		"from a thin wall":     {[]Obstacle{zigzag}, 0, at(10, 5, 1), at(30, 5, 1), Path{}},
		"on a wall's slab":     {[]Obstacle{upstairs}, 2.7, at(0, 15, 8.1), at(30, 15, 8.1), Path{1, 5, 0, 0}},
		"on the slab above":    {[]Obstacle{upstairs}, 2.7, at(0, 15, 10.8), at(30, 15, 10.8), Path{}},
		"a room's ceiling":     {[]Obstacle{room}, 3, at(15, 15, 1), at(15, 15, 4), Path{0, 0, 2, 1}},
		"a mast in open air":   {[]Obstacle{house}, 3, at(0, 0, 20), at(5, 0, 1), Path{}},
		"a roof is no slab":    {[]Obstacle{house}, 3, at(15, 15, 7), at(15, 15, 1), Path{1, 7, 5, 1}},
		"the ground":           {[]Obstacle{house}, 3, at(0, 0, 1), at(0, 5, -1), Path{0, 0, 0, 1}},
	} {
		m := New(c.obstacles, scene.Physical{Storeys: scene.Storeys{Height: c.storey, FirstLoss: 15}}, 1)
		got := m.Trace(c.from, c.to)
		if back := m.Trace(c.to, c.from); back != got {
			t.Errorf("%s: %+v, but %+v the other way", name, got, back)
		}
		got.Indoors = math.Round(got.Indoors*1e6) / 1e6
		if isClear := c.want.Walls+c.want.Slabs == 0; got != c.want || m.Clear(c.from, c.to) != isClear {
			t.Errorf("%s: %+v, clear %v; want %+v", name, got, m.Clear(c.from, c.to), c.want)
		}
	}
}

func TestIndoorsAndOnRoofs(t *testing.T) {
	m := New([]Obstacle{block(10, 10, 20, 20, 7, scene.Extent{Bottom: 3, Top: 6})}, scene.Physical{}, 1)
	for place, want := range map[Place][2]bool{
		at(15, 15, 4): {true, false}, at(15, 15, 6): {false, true}, at(15, 15, 2): {}, at(10, 15, 4): {}, at(5, 5, 9): {},
	} {
		if got := [2]bool{m.IsIndoors(place), m.IsOnRoof(place)}; got != want {
			t.Errorf("%v is indoors, and on a roof: %v; want %v", place, got, want)
		}
	}
}
