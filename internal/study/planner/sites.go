package planner

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/study/planner/placement"
	"thetanet/internal/topology"
)

// room is how many metres beyond the outermost obstacles a relay may stand, to lead round them.
const room = 1

// sites are the places where a new relay may stand.
type sites struct {
	points []geom.Point
	// ids holds the user's names for them.
	ids     map[geom.Point]string
	heights map[geom.Point]float64
	// surveyed holds the numbers in the survey of those that it names.
	surveyed map[geom.Point]int32
}

// proposeSites is for a scenario that gives none.
func (j *Job) proposeSites() error {
	if j.scenario.Plan.Sites.IsGiven() {
		return nil
	}
	grid, inArea := j.base.Grid, j.scene.InArea
	isAllowed := func(p geom.Point) bool {
		if inArea == nil {
			return true
		}
		// Writing a place down rounds it, which must not take it out of the area.
		around := geom.BoxAround(p, 2)
		return inArea(grid.Position(around.Min)) && inArea(grid.Position(around.Max))
	}
	margin := int64(grid.Steps(j.outskirts()))
	var err error
	if j.sites.points, err = placement.Sites(j.base, j.links.Rule, margin, isAllowed); err != nil {
		return j.scenario.Errorf("", "%v", err)
	}
	return nil
}

// outskirts is how many metres the proposed sites reach beyond the box round the nodes and the obstacles.
// No shortest way leaves that box, but a second way may have to, as beside sensors in a line.
func (j *Job) outskirts() float64 {
	const shareOfSize = 0.25
	if j.scenario.Plan.Survive == 0 || j.scenario.Plan.Sites.IsGiven() {
		return 0
	}
	var points []scene.XY
	for _, node := range slices.Concat(j.scene.Sensors, j.scene.Relays) {
		points = append(points, node.At)
	}
	for _, obstacle := range j.scene.Obstacles {
		points = append(points, slices.Concat(obstacle.Rings...)...)
	}
	if scatter := j.scene.Scatter; scatter.Count > 0 {
		points = append(points, scatter.Min, scatter.Max)
	}
	low, high := points[0], points[0]
	for _, p := range points {
		low, high = scene.XY{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, scene.XY{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	return min(cmp.Or(j.links.metres, math.Inf(1)), shareOfSize*max(high.X-low.X, high.Y-low.Y))
}

func (j *Job) takeSites() error {
	if !j.scenario.Plan.Sites.IsGiven() {
		return nil
	}
	j.sites.ids, j.sites.heights = map[geom.Point]string{}, map[geom.Point]float64{}
	j.sites.surveyed = map[geom.Point]int32{}
	var buried []string
	for i, site := range j.scene.Sites {
		p := j.besideStack(j.base.Grid.Snap(site.At), site.Z)
		if !placement.IsFree(j.base.Walls, p) {
			buried = append(buried, cmp.Or(site.ID, "number "+strconv.Itoa(i+1)))
		} else if _, isKnown := j.sites.ids[p]; !isKnown {
			j.sites.points, j.sites.ids[p] = append(j.sites.points, p), asInATable(site.ID)
			j.sites.heights[p] = site.Z
			if number, isSurveyed := j.scene.SurveyedSites[i]; isSurveyed {
				j.sites.surveyed[p] = number
			}
		}
	}
	if len(j.sites.points) == 0 {
		return j.scenario.Errorf(
			"plan.sites",
			"no site is in free space and inside the area; check their coordinates, or remove this key",
		)
	}
	if len(buried) > 0 {
		j.warn("plan.sites", "left out %s inside an obstacle or on its wall: %s",
			format.Counted(len(buried), "site"), format.Text(format.Some(buried)))
	}
	return nil
}

// besideStack steps a site aside from whatever stands at its place at another height, since the graphs are plane.
func (j *Job) besideStack(p geom.Point, height float64) geom.Point {
	if !j.scene.Physical.HasHeights || j.isIdeal() {
		return p
	}
	const gap = 0.01 // metres, which no rounding of a place undoes
	step := int32(max(1, j.base.Grid.WholeSteps(gap)))
	for ; ; p.X += step {
		other, isTaken := j.sites.heights[p]
		if j.base.NodeAt(p) != topology.NoNode {
			other, isTaken = j.base.HeightAt(p), true
		}
		if !isTaken || other == height {
			return p
		}
	}
}

// asInATable gives an id as it is read from relays.csv, whose cells have no space at their ends.
func asInATable(id string) string { return format.Printable(strings.TrimSpace(id)) }

// relay is one to buy.
type relay = scene.Sensor

// name gives each new relay the id of its site, or else a number.
func (j *Job) name(places []geom.Point) []relay {
	isTaken := map[string]bool{"": true}
	isGiven := func(id string) bool { return j.scene.IsGivenID != nil && j.scene.IsGivenID(id) }
	for _, nodes := range [][]scene.Sensor{j.scene.Sensors, j.scene.Relays} {
		for _, node := range nodes {
			isTaken[node.ID] = true
		}
	}
	for _, name := range j.base.Names {
		isTaken[name] = true
	}
	relays, number := make([]relay, len(places)), 0
	for i, p := range places {
		id := j.sites.ids[p]
		for isTaken[id] || isGiven(id) {
			number++
			id = cmp.Or(j.sites.ids[p], "relay") + "-" + strconv.Itoa(number)
		}
		relays[i], isTaken[id] = relay{ID: id, At: j.base.Grid.Position(p), Z: j.siteHeight(p)}, true
	}
	return relays
}

// mayName reports whether name could give an id to a new relay.
func (j *Job) mayName(id string) bool {
	stems := []string{"relay"}
	for _, stem := range j.sites.ids {
		stems = append(stems, stem)
	}
	return slices.Contains(stems[1:], id) || slices.ContainsFunc(stems, func(stem string) bool {
		digits, found := strings.CutPrefix(id, stem+"-")
		number, err := strconv.Atoi(digits)
		return found && err == nil && number > 0
	})
}
