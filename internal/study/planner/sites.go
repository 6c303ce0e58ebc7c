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
	"thetanet/internal/topology/structure"
)

// cornerClearance is how many metres beyond the outermost obstacles a relay may stand, to route around them.
const cornerClearance = 1

// sites are the candidate sites: the places where a new relay may stand, or else a new gateway.
type sites struct {
	areGateways bool
	points      []geom.Point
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
		if j.isKeptOut(grid.Position(p), j.rounding()+j.toleranceMetres()) {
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
		isFree := func(p geom.Point) bool { return j.links.IsClear(among.Walls, p) }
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
	size := j.extent().Size()
	if j.seeksSinks() {
		least = max(least, (j.leastStrip()-min(size.X, size.Y))/2)
	}
	if j.scenario.Plan.Survive == 0 {
		return least
	}
	return max(least, min(cmp.Or(j.links.metres, math.Inf(1)), shareOfSize*max(size.X, size.Y)))
}

// leastStrip is the width in metres that gives paths side by side, along a road or around a single sensor.
func (j *Job) leastStrip() float64 {
	const withoutRange = 20
	link := cmp.Or(j.links.metres, withoutRange)
	return link/2 + 2*min(link, j.scenario.Plan.Separation)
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

// across is the longer side of the box that the sites cover, in metres.
func (j *Job) across() float64 {
	size := j.extent().Size()
	return max(size.X, size.Y, j.leastStrip())
}

func (j *Job) readSites() error {
	if !j.scenario.Plan.Sites.IsGiven() {
		return nil
	}
	return j.readListed(&j.sites, listedSites{"plan.sites", j.scene.Sites, j.siting.Sites, j.scene.SurveyedSites})
}

func (j *Job) readGatewaySites() error {
	j.gatewaySites.areGateways = true
	if !j.scenario.Plan.Gateways.Sites.IsGiven() {
		return nil
	}
	return j.readListed(&j.gatewaySites, listedSites{
		"plan.gateways.sites", j.scene.GatewaySites, j.siting.GatewaySites, j.scene.SurveyedGatewaySites,
	})
}

// listedSites are the sites of one key, as they were loaded.
type listedSites struct {
	key      string
	sites    []scene.Sensor
	details  []loader.SiteDetails
	surveyed map[int]int32
}

func (j *Job) readListed(into *sites, given listedSites) error {
	into.ids, into.heights = map[geom.Point]string{}, map[geom.Point]float64{}
	into.surveyed, into.details = map[geom.Point]int32{}, map[geom.Point]loader.SiteDetails{}
	var barred, buried, cramped []string
	for i, site := range given.sites {
		p := j.offsetIfStacked(into, j.base.Grid.Snap(site.At), site.Z)
		name := cmp.Or(site.ID, "number "+strconv.Itoa(i+1))
		_, isKnown := into.ids[p]
		switch slack := j.toleranceMetres(); {
		case !j.mayStandAt(p, site.Z):
			buried = append(buried, name)
		case j.isKeptOut(site.At, slack) || j.isKeptOut(j.base.Grid.Position(p), slack):
			barred = append(barred, name)
		case j.isTooNearWall(structure.Place{Point: p, Z: site.Z}):
			cramped = append(cramped, name)
		case !isKnown:
			into.details[p] = given.details[i]
			into.points = append(into.points, p)
			into.ids[p] = tableID(site.ID)
			into.heights[p] = site.Z
			if number, isSurveyed := given.surveyed[i]; isSurveyed {
				into.surveyed[p] = number
			}
		}
	}
	if len(barred) > 0 {
		j.warn("plan.keep_out", "bars %s of %s: %s", format.Counted(len(barred), "site"), given.key, someOf(barred))
	}
	if len(cramped) > 0 {
		j.warn("plan.tolerance", "left out %s of %s within that distance of a wall: %s; "+
			"lower this key if the sites' positions are exact",
			format.Counted(len(cramped), "site"), given.key, someOf(cramped))
	}
	if len(into.points)+len(barred)+len(cramped) == 0 {
		return j.scenario.Errorf(given.key,
			"no site is in free space and inside the area; check their coordinates, or remove this key%s",
			j.adviceOnBuriedSites(len(buried)))
	}
	if len(buried) > 0 {
		j.warn(given.key, "left out %s inside an obstacle or on its wall: %s%s",
			format.Counted(len(buried), "site"), format.Text(format.Some(buried)), j.adviceOnBuriedSites(len(buried)))
	}
	return nil
}

func (j *Job) siteHeight(p geom.Point) float64 { return j.heightIn(&j.sites, p) }

func (j *Job) heightIn(candidates *sites, p geom.Point) float64 {
	if height, isGiven := candidates.heights[p]; isGiven {
		return height
	}
	return j.scene.Physical.RelayHeight
}

// offsetIfStacked moves a site aside from a node or site at the same place but another height, since the graphs
// are two-dimensional. A gateway is of use beside a node at any height.
func (j *Job) offsetIfStacked(among *sites, p geom.Point, height float64) geom.Point {
	const gap = 0.01 // metres, more than any rounding of a position
	step := int32(max(1, j.base.Grid.WholeSteps(gap)))
	for among.areGateways && j.base.NodeAt(p) != topology.NoNode {
		p.X += step
	}
	if !j.scene.Physical.HasHeights || j.isIdeal() && j.base.Structure == nil {
		return p
	}
	for ; ; p.X += step {
		other, isTaken := among.heights[p]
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

func (j *Job) nameRelays(places []geom.Point) []relay { return j.nameOn(&j.sites, places) }

// kind is what is bought for the sites, and the stem of its ids.
func (s *sites) kind() string {
	if s.areGateways {
		return kindGateway
	}
	return kindRelay
}

// nameOn gives each new node the id of its site, or else a number.
func (j *Job) nameOn(candidates *sites, places []geom.Point) []relay {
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
		id := candidates.ids[p]
		// In radio.mains, a group's name would mean the group.
		isNamedInKeys := candidates.details[p].IsMains || candidates.areGateways
		for isTaken[id] || isGiven(id) || isNamedInKeys && scenario.IsGroup(id) {
			number++
			id = cmp.Or(candidates.ids[p], candidates.kind()) + "-" + strconv.Itoa(number)
		}
		relays[i] = relay{ID: id, At: j.base.Grid.Position(p), Z: j.heightIn(candidates, p)}
		isTaken[id] = true
	}
	return relays
}

// mayBeRelayID reports whether nameOn could give an id to a new relay or gateway.
func (j *Job) mayBeRelayID(id string) bool {
	siteIDs := slices.AppendSeq(slices.Collect(maps.Values(j.sites.ids)), maps.Values(j.gatewaySites.ids))
	stems := append(slices.Clip(siteIDs), j.sites.kind())
	if j.scenario.Plan.BuysGateways() {
		stems = append(stems, j.gatewaySites.kind())
	}
	return slices.Contains(siteIDs, id) || slices.ContainsFunc(stems, func(stem string) bool {
		digits, found := strings.CutPrefix(id, stem+"-")
		number, err := strconv.Atoi(digits)
		return found && err == nil && number > 0
	})
}
