package topology

import (
	"cmp"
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

// heightsOf lists the heights of the sensors, of so many that were drawn, and of the relays. It is nil without heights.
func heightsOf(s *scene.Scene, drawn int) (heights []float64) {
	if !s.Physical.HasHeights {
		return nil
	}
	for _, sensor := range s.Sensors {
		heights = append(heights, sensor.Z)
	}
	heights = append(heights, slices.Repeat([]float64{s.Physical.UsualHeight}, drawn)...)
	for _, relay := range s.Relays {
		heights = append(heights, relay.Z)
	}
	return heights
}

// separateStacks steps each node aside that shares an earlier one's place, since the graphs are plane.
// Nodes that nothing tells apart still merge.
func (t *Topology) separateStacks(outlines []walls.Outline, names []string, places []geom.Point, heights []float64) error {
	if !keepsStacks(t.Physical) {
		return nil
	}
	type identity struct {
		at       geom.Point
		height   float64
		surveyed string
	}
	identify := func(i int) identity {
		id := identity{at: places[i]}
		if heights != nil {
			id.height = heights[i]
		}
		if _, isSurveyed := t.Physical.SurveyNumbers[names[i]]; isSurveyed {
			id.surveyed = names[i]
		}
		return id
	}
	first, twins := map[identity]int{}, map[int]int{}
	isTaken, stacked := map[geom.Point]bool{}, map[geom.Point][]int{}
	var bases []geom.Point
	for i, p := range places {
		if twin, isTwin := first[identify(i)]; isTwin {
			twins[i] = twin
			continue
		}
		first[identify(i)] = i
		if isTaken[p] {
			if stacked[p] == nil {
				bases = append(bases, p)
			}
			stacked[p] = append(stacked[p], i)
		}
		isTaken[p] = true
	}
	if err := t.stepAside(outlines, places, bases, stacked, isTaken); err != nil {
		return err
	}
	for i, twin := range twins {
		places[i] = places[twin]
	}
	return nil
}

// stepAside gives the nodes above each base the nearest places around it that are free.
func (t *Topology) stepAside(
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
	_, isBuried, err := bury(outlines, choices)
	if err != nil {
		return err
	}
	for i, base := range bases {
		waiting := stacked[base]
		for choice := starts[i]; choice < starts[i+1] && len(waiting) > 0 && !isBuried[i]; choice++ {
			if p := choices[choice]; !isBuried[choice] && !isTaken[p] {
				places[waiting[0]] = p
				isTaken[p] = true
				waiting = waiting[1:]
			}
		}
	}
	return nil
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

// keepHeights notes the height of each listed node, by its final place.
func (t *Topology) keepHeights(places []geom.Point, heights []float64) {
	if heights == nil {
		return
	}
	t.heights = make(map[geom.Point]float64, len(places))
	for i, p := range slices.Backward(places) {
		t.heights[p] = heights[i]
	}
}

// HeightAt is that of the listed node at a place, or else the usual one, in metres.
func (t *Topology) HeightAt(p geom.Point) float64 {
	if height, isListed := t.heights[p]; isListed {
		return height
	}
	return t.Physical.UsualHeight
}

// Height is in metres. It puts a repeater on the straight line between the ends of its link.
func (t *Topology) Height(node NodeID) float64 {
	if int(node) < len(t.Points) {
		return t.HeightAt(t.Points[node])
	}
	link := t.Post(node).Link
	rank, hops := t.rankOnLink(node)
	low, share := t.Height(link.A), float64(rank)/float64(hops)
	return low + float64(share*(t.Height(link.B)-low))
}

// FarthestFromUsualHeight finds the first node that is farthest above or below the height of a plan's relays.
// It chooses among some nodes, or among all if there are none.
func (t *Topology) FarthestFromUsualHeight(among []NodeID) (outlier NodeID, metres float64) {
	if len(among) == 0 {
		for node := range NodeID(len(t.Points)) {
			among = append(among, node)
		}
	}
	rise := func(node NodeID) float64 { return math.Abs(t.Height(node) - t.Physical.UsualHeight) }
	outlier = slices.MaxFunc(among, func(a, b NodeID) int { return cmp.Compare(rise(a), rise(b)) })
	return outlier, rise(outlier)
}

// LossBetween is the dB that walls and the insides of buildings take from a signal between two places.
func (t *Topology) LossBetween(p, q geom.Point) float64 {
	loss := t.Walls.Loss(p, q)
	if rate := t.Physical.BuildingLoss; rate > 0 && !math.IsInf(loss, 1) {
		loss += float64(rate * t.Grid.Metres(t.Walls.LengthInside(p, q)))
	}
	return loss
}
