package planner

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/plane"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/input/loader"
	"thetanet/internal/input/scenario"
	"thetanet/internal/study/planner/placement"
	"thetanet/internal/topology"
)

// cornerClearance is how many metres beyond the outermost obstacles a relay may stand, to route around them.
const cornerClearance = 1

// sites are the candidate sites: the places where a new relay may stand.
type sites struct {
	points []geom.Point
	// ids holds the user's names for them.
	ids     map[geom.Point]string
	heights map[geom.Point]float64
	details map[geom.Point]loader.SiteDetails
	// surveyed holds the link survey's number for each site that it names.
	surveyed map[geom.Point]int32
}

// proposeSites generates the sites, unless the scenario lists them.
func (j *Job) proposeSites() error {
	if j.scenario.Plan.Sites.IsGiven() {
		return nil
	}
	grid, inArea := j.base.Grid, j.scene.InArea
	isAllowed := func(p geom.Point) bool {
		if j.isKeptOut(grid.Position(p), j.rounding()) {
			return false
		}
		if inArea == nil {
			return true
		}
		// Writing a position to a file rounds it, which must not move it out of the area.
		around := geom.BoxAround(p, 2)
		return inArea(grid.Position(around.Min)) && inArea(grid.Position(around.Max))
	}
	margin := int64(grid.Steps(j.siteMargin()))
	onBanks := lists.Filter(j.bankSites(), isAllowed)
	propose := func(among *topology.Topology) ([]geom.Point, error) {
		points, err := placement.Sites(among, j.links.Rule, margin, isAllowed)
		isFree := func(p geom.Point) bool { return placement.IsFree(among.Walls, p) }
		return append(points, lists.Filter(onBanks, isFree)...), err
	}
	var err error
	if j.base.Structure != nil {
		err = j.proposeOnEachFloor(propose, isAllowed)
	} else {
		j.sites.points, err = propose(j.base)
	}
	if err != nil {
		return j.scenario.Errorf("", "%v", err)
	}
	return nil
}

// siteMargin is how many metres the proposed sites extend beyond the bounding box of the nodes and obstacles. No
// shortest path leaves that box, but a second path may have to, as beside sensors in a line.
func (j *Job) siteMargin() float64 {
	const shareOfSize = 0.25
	if j.scenario.Plan.Sites.IsGiven() {
		return 0
	}
	// On one line, the links of different floors would pass through each other's nodes on the plane.
	least := 0.0
	if j.scenario.HasFloors() {
		least = floorSlack
	}
	if j.scenario.Plan.Survive == 0 {
		return least
	}
	box := j.extent()
	return max(least, min(cmp.Or(j.links.metres, math.Inf(1)), shareOfSize*max(box.Size().X, box.Size().Y)))
}

// extent is the bounding box of the nodes and obstacles.
func (j *Job) extent() plane.Box {
	box := plane.BoxOf()
	for _, node := range slices.Concat(j.scene.Sensors, j.scene.Relays) {
		box = box.With(node.At)
	}
	for _, obstacle := range j.scene.Obstacles {
		box = box.Union(boundsOf(obstacle))
	}
	if scatter := j.scene.Scatter; scatter.Count > 0 {
		box = box.With(scatter.Min).With(scatter.Max)
	}
	return box
}

func (j *Job) readSites() error {
	if !j.scenario.Plan.Sites.IsGiven() {
		return nil
	}
	j.sites.ids, j.sites.heights = map[geom.Point]string{}, map[geom.Point]float64{}
	j.sites.surveyed, j.sites.details = map[geom.Point]int32{}, map[geom.Point]loader.SiteDetails{}
	var barred, buried []string
	for i, site := range j.scene.Sites {
		p := j.offsetIfStacked(j.base.Grid.Snap(site.At), site.Z)
		name := cmp.Or(site.ID, "number "+strconv.Itoa(i+1))
		_, isKnown := j.sites.ids[p]
		switch {
		case !j.mayStandAt(p, site.Z):
			buried = append(buried, name)
		case j.isKeptOut(site.At, 0) || j.isKeptOut(j.base.Grid.Position(p), 0):
			barred = append(barred, name)
		case !isKnown:
			j.sites.details[p] = j.siting.Sites[i]
			j.sites.points = append(j.sites.points, p)
			j.sites.ids[p] = tableID(site.ID)
			j.sites.heights[p] = site.Z
			if number, isSurveyed := j.scene.SurveyedSites[i]; isSurveyed {
				j.sites.surveyed[p] = number
			}
		}
	}
	if len(barred) > 0 {
		j.warn("plan.keep_out", "bars %s of plan.sites: %s", format.Counted(len(barred), "site"), someOf(barred))
	}
	if len(j.sites.points)+len(barred) == 0 {
		return j.scenario.Errorf("plan.sites",
			"no site is in free space and inside the area; check their coordinates, or remove this key%s",
			j.adviceOnBuriedSites(len(buried)))
	}
	if len(buried) > 0 {
		j.warn("plan.sites", "left out %s inside an obstacle or on its wall: %s%s",
			format.Counted(len(buried), "site"), format.Text(format.Some(buried)), j.adviceOnBuriedSites(len(buried)))
	}
	return nil
}

func (j *Job) siteHeight(p geom.Point) float64 {
	if height, isGiven := j.sites.heights[p]; isGiven {
		return height
	}
	return j.scene.Physical.RelayHeight
}

// offsetIfStacked moves a site aside from a node or site at the same place but another height, since the graphs
// are two-dimensional.
func (j *Job) offsetIfStacked(p geom.Point, height float64) geom.Point {
	if !j.scene.Physical.HasHeights || j.isIdeal() && j.base.Structure == nil {
		return p
	}
	const gap = 0.01 // metres, more than any rounding of a position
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

// tableID returns an id as it is read from relays.csv, whose cells have no space at their ends.
func tableID(id string) string { return format.Printable(strings.TrimSpace(id)) }

// relay is a relay to buy.
type relay = scene.Sensor

// nameRelays gives each new relay the id of its site, or else a number.
func (j *Job) nameRelays(places []geom.Point) []relay {
	isTaken := map[string]bool{"": true}
	isGiven := func(id string) bool { return j.scene.IsGivenID != nil && j.scene.IsGivenID(id) }
	for _, node := range slices.Concat(j.scene.Sensors, j.scene.Relays) {
		isTaken[node.ID] = true
	}
	for _, name := range j.base.Names {
		isTaken[name] = true
	}
	relays, number := make([]relay, len(places)), 0
	for i, p := range places {
		id := j.sites.ids[p]
		// In radio.mains, a group's name would mean the group.
		for isTaken[id] || isGiven(id) || j.sites.details[p].IsMains && scenario.IsGroup(id) {
			number++
			id = cmp.Or(j.sites.ids[p], "relay") + "-" + strconv.Itoa(number)
		}
		relays[i] = relay{ID: id, At: j.base.Grid.Position(p), Z: j.siteHeight(p)}
		isTaken[id] = true
	}
	return relays
}

// mayBeRelayID reports whether nameRelays could give an id to a new relay.
func (j *Job) mayBeRelayID(id string) bool {
	siteIDs := slices.Collect(maps.Values(j.sites.ids))
	return slices.Contains(siteIDs, id) || slices.ContainsFunc(append(siteIDs, "relay"), func(stem string) bool {
		digits, found := strings.CutPrefix(id, stem+"-")
		number, err := strconv.Atoi(digits)
		return found && err == nil && number > 0
	})
}
