package topology

import (
	"math"
	"slices"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/topology/walls"
)

// stackGap is how far apart, in metres, nodes are put that share a place on the plan and must stay two.
const stackGap = 0.001

// keepsStacks reports whether nodes at one place can be told apart, by their heights or by their measured links.
func keepsStacks(physical scene.Physical) bool {
	return physical.HasHeights || physical.SurveyNumbers != nil
}

// stackRoom is the metres of grid that separateStacks may need around a scene: as many gaps as the highest stack's
// spiral is wide.
func stackRoom(s *scene.Scene) float64 {
	if !keepsStacks(s.Physical) {
		return 0
	}
	return 1 + 2*stackGap*math.Sqrt(float64(len(s.Sensors)+len(s.Relays)))
}

// separateStacks moves each node aside that shares an earlier one's place, since the graphs are plane.
// Nodes that nothing tells apart still merge.
func (t *Topology) separateStacks(outlines []walls.Outline, ids []string, places []geom.Point, z []float64) error {
	if !keepsStacks(t.Physical) {
		return nil
	}
	type identity struct {
		at       geom.Point
		height   float64
		surveyed string
	}
	first, twins := map[identity]int{}, map[int]int{}
	isTaken, stacked := map[geom.Point]bool{}, map[geom.Point][]int{}
	var bases []geom.Point
	for i, p := range places {
		node := identity{at: p}
		if z != nil {
			node.height = z[i]
		}
		if _, isSurveyed := t.Physical.SurveyNumbers[ids[i]]; isSurveyed {
			node.surveyed = ids[i]
		}
		if twin, isTwin := first[node]; isTwin {
			twins[i] = twin
			continue
		}
		first[node] = i
		if isTaken[p] {
			if stacked[p] == nil {
				bases = append(bases, p)
			}
			stacked[p] = append(stacked[p], i)
		}
		isTaken[p] = true
	}
	if err := t.spreadStacks(outlines, places, bases, stacked, isTaken); err != nil {
		return err
	}
	for i, twin := range twins {
		places[i] = places[twin]
	}
	return nil
}

// spreadStacks gives the nodes above each base the nearest places around it that are free.
func (t *Topology) spreadStacks(
	outlines []walls.Outline, places, bases []geom.Point, stacked map[geom.Point][]int, isTaken map[geom.Point]bool,
) error {
	if len(bases) == 0 {
		return nil
	}
	gap := int32(t.Grid.WholeSteps(stackGap))
	choices, starts := slices.Clone(bases), make([]int, len(bases)+1)
	for i, base := range bases {
		const spare = 4 // a node in a room's corner has a quarter of the places around it
		starts[i] = len(choices)
		choices = appendSpiral(choices, base, gap, spare*len(stacked[base]))
	}
	starts[len(bases)] = len(choices)
	_, isBuried, err := findBuried(outlines, choices)
	if err != nil {
		return err
	}
	for i, base := range bases {
		waiting := stacked[base]
		for choice := starts[i]; choice < starts[i+1] && len(waiting) > 0 && !isBuried[i]; choice++ {
			if p := choices[choice]; !isBuried[choice] && !isTaken[p] && t.isAmongSameSolids(base, p) {
				places[waiting[0]] = p
				isTaken[p] = true
				waiting = waiting[1:]
			}
		}
	}
	return nil
}

// isAmongSameSolids keeps a node that is mounted on a façade of a 3D site from stepping indoors.
func (t *Topology) isAmongSameSolids(p, q geom.Point) bool {
	return t.Structure == nil || slices.Equal(t.Structure.SolidsUnder(p), t.Structure.SolidsUnder(q))
}

// appendSpiral appends whole square rings around a point, until it has at least so many places.
func appendSpiral(places []geom.Point, centre geom.Point, gap int32, count int) []geom.Point {
	for ring, end := int32(1), len(places)+count; len(places) < end; ring++ {
		for along := -ring; along < ring; along++ {
			for _, step := range [...][2]int32{{ring, along}, {-along, ring}, {-ring, -along}, {along, -ring}} {
				if p := (geom.Point{X: centre.X + gap*step[0], Y: centre.Y + gap*step[1]}); min(p.X, p.Y) >= 0 {
					places = append(places, p)
				}
			}
		}
	}
	return places
}
