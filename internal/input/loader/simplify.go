package loader

import (
	"errors"
	"slices"

	"github.com/peterstace/simplefeatures/rtree"

	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/plane"
	"thetanet/internal/geometry/scene"
)

// touching is the distance in metres within which walls and sensors count as in
// contact. It is above the centimetre to which OpenStreetMap rounds.
const touching = 0.02

// simplifier drops corners by the Douglas–Peucker algorithm, but on the graph of all
// walls together rather than on each ring, so that a shared wall stays shared.
type simplifier struct {
	tolerance, contact float64
	corners            []corner
	cornerAt           map[plane.XY]int32
	walls              map[wall]bool // the original ones, and the shortcuts taken
	sensors            []scene.Sensor
	points             *rtree.RTree // the corners, then the sensors
}

// corner is a distinct position in the graph of walls.
type corner struct {
	at         plane.XY
	neighbours [2]int32
	degree     int32
	// fixed corners stay: junctions, ends, and those of walls in contact with something.
	fixed, visited, dropped bool
}

// wall joins two corners, the lower index first.
type wall [2]int32

func wallOf(a, b int32) wall { return wall{min(a, b), max(a, b)} }

// simplify drops corners so that no wall moves by more than the tolerance. Walls
// that touch or cross still do, no others start to, and no sensor changes sides.
func simplify(obstacles []scene.Obstacle, sensors []scene.Sensor, tolerance float64) {
	s := &simplifier{
		tolerance: tolerance, contact: min(touching, tolerance), sensors: sensors,
		cornerAt: map[plane.XY]int32{}, walls: map[wall]bool{},
	}
	var walls []wall
	for _, obstacle := range obstacles {
		for _, ring := range obstacle.Rings {
			walls = s.addRing(walls, pathOf(ring, obstacle.Shape))
		}
	}
	s.indexPoints()
	s.fixContacts(walls)
	s.shortenAll(walls)
	for _, obstacle := range obstacles {
		for i, ring := range obstacle.Rings {
			isLoop := obstacle.Shape == scene.Thin && ring[0] == ring[len(ring)-1]
			ring = slices.DeleteFunc(ring, func(p plane.XY) bool { return s.corners[s.cornerAt[p]].dropped })
			if isLoop && ring[0] != ring[len(ring)-1] {
				ring = append(ring, ring[0])
			}
			obstacle.Rings[i] = ring
		}
	}
}

func (s *simplifier) cornerIndex(p plane.XY) int32 {
	index, known := s.cornerAt[p]
	if !known {
		index = int32(len(s.corners))
		s.cornerAt[p] = index
		s.corners = append(s.corners, corner{at: p})
	}
	return index
}

// addRing appends the ring's new walls.
func (s *simplifier) addRing(walls []wall, ring []plane.XY) []wall {
	path := lists.Map(ring, s.cornerIndex)
	path = slices.Compact(path)
	last := len(path) - 1
	if path[0] != path[last] || last < 2 || path[1] == path[last-1] {
		s.corners[path[0]].fixed, s.corners[path[last]].fixed = true, true
	}
	for i, b := range path[1:] {
		a := path[i]
		if i > 0 && path[i-1] == b { // the ring turns back along a spike
			s.corners[a].fixed = true
		}
		if w := wallOf(a, b); !s.walls[w] {
			s.walls[w] = true
			walls = append(walls, w)
			s.corners[a].join(b)
			s.corners[b].join(a)
		}
	}
	return walls
}

func (c *corner) join(neighbour int32) {
	c.neighbours[min(c.degree, 1)] = neighbour
	c.degree++
	c.fixed = c.fixed || c.degree > 2
}

func (s *simplifier) point(index int) plane.XY {
	if index < len(s.corners) {
		return s.corners[index].at
	}
	return s.sensors[index-len(s.corners)].At
}

func (s *simplifier) indexPoints() {
	items := make([]rtree.BulkItem, len(s.corners)+len(s.sensors))
	for i := range items {
		items[i] = rtree.BulkItem{Box: treeBox(plane.Box{Min: s.point(i), Max: s.point(i)}), RecordID: i}
	}
	s.points = rtree.BulkLoad(items)
}

func treeBox(b plane.Box) rtree.Box {
	return rtree.Box{MinX: b.Min.X, MinY: b.Min.Y, MaxX: b.Max.X, MaxY: b.Max.Y}
}

// errFound ends a search, where rtree.Stop would end only that of one leaf.
var errFound = errors.New("found")

// anyNear reports whether the test holds for an item in or touching the box.
func (s *simplifier) anyNear(tree *rtree.RTree, b plane.Box, test func(index int) bool) bool {
	err := tree.RangeSearch(treeBox(b.Grown(plane.XY{X: s.contact, Y: s.contact})), func(index int) error {
		if test(index) {
			return errFound
		}
		return nil
	})
	return errors.Is(err, errFound)
}

// fixContacts keeps every wall that crosses another or has something against it,
// and every corner that lies against a wall.
func (s *simplifier) fixContacts(walls []wall) {
	ends := func(w wall) (a, b plane.XY) { return s.corners[w[0]].at, s.corners[w[1]].at }
	items := make([]rtree.BulkItem, len(walls))
	for i, w := range walls {
		a, b := ends(w)
		items[i] = rtree.BulkItem{Box: treeBox(plane.BoxOf(a, b)), RecordID: i}
	}
	tree := rtree.BulkLoad(items)
	for _, w := range walls {
		a, b := ends(w)
		bounds := plane.BoxOf(a, b)
		inContact := s.anyNear(tree, bounds, func(other int) bool {
			c, d := ends(walls[other])
			return plane.Turn(a, b, c)*plane.Turn(a, b, d) < 0 && plane.Turn(c, d, a)*plane.Turn(c, d, b) < 0
		})
		s.anyNear(s.points, bounds, func(index int) bool {
			p := s.point(index)
			if p != a && p != b && plane.DistanceToSegment(p, a, b) <= s.contact && !s.isNextTo(index, w) {
				inContact = true
				s.fixAt(p)
			} else if index >= len(s.corners) {
				s.fixAt(p) // a sensor on a corner
			}
			return false
		})
		if inContact {
			s.fixAt(a)
			s.fixAt(b)
		}
	}
}

func (s *simplifier) fixAt(p plane.XY) {
	if index, isCorner := s.cornerAt[p]; isCorner {
		s.corners[index].fixed = true
	}
}

// isNextTo reports a corner that is near a wall only because its own next wall is tiny.
func (s *simplifier) isNextTo(index int, w wall) bool {
	for _, end := range w {
		c := s.corners[end]
		isNeighbour := c.degree == 2 && slices.Contains(c.neighbours[:], int32(index))
		if isNeighbour && plane.DistanceToSegment(s.point(index), c.at, c.at) <= s.contact {
			return true
		}
	}
	return false
}

// shortenAll takes the chains between fixed corners, and then the free loops.
func (s *simplifier) shortenAll(walls []wall) {
	for _, w := range walls {
		for i, end := range w {
			if next := s.corners[w[1-i]]; s.corners[end].fixed && !next.fixed && !next.visited {
				s.shorten(s.chain(end, w[1-i]))
			}
		}
	}
	for i := range s.corners {
		if c := s.corners[i]; !c.fixed && !c.visited {
			// The corner furthest from any other is a true one, not a point along a wall.
			loop := s.chain(int32(i), c.neighbours[0])
			start, _ := s.furthest(loop)
			s.shorten(slices.Concat(loop[start:], loop[1:start+1]))
		}
	}
}

// chain follows the graph from a wall to the next fixed corner, or back to its start.
func (s *simplifier) chain(start, next int32) []int32 {
	chain := []int32{start, next}
	for previous := start; next != start && !s.corners[next].fixed; chain = append(chain, next) {
		c := &s.corners[next]
		c.visited = true
		previous, next = next, c.neighbours[0]+c.neighbours[1]-previous
	}
	return chain
}

// furthest returns the inner corner that lies furthest from the chain's shortcut.
func (s *simplifier) furthest(chain []int32) (position int, distance float64) {
	a, b := s.corners[chain[0]].at, s.corners[chain[len(chain)-1]].at
	distance = -1
	for i := 1; i < len(chain)-1; i++ {
		if d := plane.DistanceToSegment(s.corners[chain[i]].at, a, b); d > distance {
			position, distance = i, d
		}
	}
	return position, distance
}

func (s *simplifier) shorten(chain []int32) {
	const longest = 2048 // halving longer chains keeps a zigzag from taking quadratic time
	if len(chain) < 3 {
		return
	}
	split := len(chain) / 2
	if len(chain) <= longest {
		var distance float64
		split, distance = s.furthest(chain)
		shortcut := wallOf(chain[0], chain[len(chain)-1])
		// A shortcut that is a wall already would flatten a ring.
		flattens := shortcut[0] == shortcut[1] || s.walls[shortcut]
		if distance <= s.tolerance && !flattens && !s.sweepsSomething(chain) {
			s.walls[shortcut] = true
			for _, inner := range chain[1 : len(chain)-1] {
				s.corners[inner].dropped = true
			}
			return
		}
	}
	s.shorten(chain[:split+1])
	s.shorten(chain[split:])
}

// sweepsSomething reports another corner or a sensor between a chain and its
// shortcut, or against the shortcut.
func (s *simplifier) sweepsSomething(chain []int32) bool {
	outline := lists.Map(chain, func(index int32) plane.XY { return s.corners[index].at })
	a, b := outline[0], outline[len(outline)-1]
	own := slices.Sorted(slices.Values(chain))
	return s.anyNear(s.points, plane.BoxOf(outline...), func(index int) bool {
		p := s.point(index)
		if _, isOwn := slices.BinarySearch(own, int32(index)); isOwn || p == a || p == b {
			return false
		}
		distance := plane.DistanceToSegment(p, a, b)
		isAtEnd := min(plane.DistanceToSegment(p, a, a), plane.DistanceToSegment(p, b, b)) <= distance
		return (distance <= s.contact && !isAtEnd) || (distance <= s.tolerance && plane.Encloses(outline, p))
	})
}
