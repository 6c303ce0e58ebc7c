package planner

import (
	"slices"

	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/input/scenario"
	"thetanet/internal/study/planner/placement"
	"thetanet/internal/topology"
	"thetanet/internal/topology/structure"
	"thetanet/internal/topology/walls"
)

// On a 3D site, each floor gets the sites that a flat map of it would. A relay may go into a building only if
// that already holds a node, as the user may have no access to the others. A site on a roof must be listed.

// floorSlack is how many metres a floor is taken to reach beyond its walls and nodes.
const floorSlack = 0.5

// thickestWall is in metres. A narrower gap between two outlines is the inside of a wall that was drawn with both its
// faces, where a relay would pay for only one of them.
const thickestWall = 0.6

func (j *Job) allowsSitesIndoors() bool { return j.scenario.Plan.Sites.Inside == scenario.InsideKeep }

// mayStandAt tests a listed site.
func (j *Job) mayStandAt(p geom.Point, z float64) bool {
	if j.base.Structure == nil {
		return placement.IsFree(j.base.Walls, p)
	}
	return j.allowsSitesIndoors() || !j.base.Structure.IsIndoors(structure.Place{Point: p, Z: z})
}

func (j *Job) adviceOnBuriedSites(count int) string {
	if count == 0 {
		return ""
	}
	return "; a site on a roof needs a z and the building's height (obstacles.heights or default_height), " +
		"and one indoors needs plan.sites.inside: keep"
}

// placeOf gives a node or a candidate site its height.
func (j *Job) placeOf(p geom.Point) structure.Place {
	if j.base.NodeAt(p) != topology.NoNode {
		return j.base.InSpace(p)
	}
	return structure.Place{Point: p, Z: j.siteHeight(p)}
}

// checkRelayHeight refuses a mast that would count as standing on an upper floor.
func (j *Job) checkRelayHeight() error {
	physical := j.scene.Physical
	if physical.Storeys.FloorAt(physical.RelayHeight) == 0 || j.base.Structure.HasOpenAir {
		return nil
	}
	return j.scenario.Errorf("plan.height", "with floors, this height is above a relay's own floor, so it must be "+
		"below obstacles.floor_height, %g m", physical.Storeys.Height)
}

// floorPlan is a level section of the site.
type floorPlan struct {
	// network is the base network among that section's walls, in which the rooms are free space.
	network *topology.Topology
	// rooms holds the closed outlines that a relay may enter.
	rooms [][][]geom.Point
}

func (j *Job) proposeOnEachFloor(
	propose func(*topology.Topology) ([]geom.Point, error), isAllowed func(geom.Point) bool,
) error {
	j.sites.heights = map[geom.Point]float64{}
	occupied := j.occupiedBuildings()
	for _, floor := range j.floorsForSites() {
		plan, err := j.floorPlanOf(floor, occupied)
		if err != nil {
			return err
		}
		isWithinExtent := j.extentOf(floor, plan)
		isOnFloor := func(p geom.Point) bool {
			return isWithinExtent(p) && !plan.network.Walls.IsInGap(p, j.base.Grid.Steps(thickestWall))
		}
		points, err := propose(plan.network)
		if err != nil {
			return err
		}
		for _, p := range lists.Filter(points, isOnFloor) {
			z, hasRoom := j.mountingHeight(p, floor)
			if !hasRoom {
				continue
			}
			at := j.offsetIfStacked(&j.sites, p, z)
			_, isKnown := j.sites.heights[at]
			if !isKnown && (at == p || isAllowed(at) && isOnFloor(at) && placement.IsFree(plan.network.Walls, at)) {
				j.sites.points = append(j.sites.points, at)
				j.sites.heights[at] = z
			}
		}
	}
	return nil
}

// mountingHeight is that of a proposed site above the ground. In a building that is too low, it is halfway to the roof.
func (j *Job) mountingHeight(p geom.Point, floor int) (z float64, hasRoom bool) {
	site, physical := j.base.Structure, j.scene.Physical
	solids := site.SolidsUnder(p)
	if floor == 0 && len(solids) == 0 {
		return physical.RelayHeight, true
	}
	z = physical.Storeys.Above(floor, physical.IndoorRelayHeight())
	if !site.HasOpenAir || !site.IsOnRoof(structure.Place{Point: p, Z: z}) {
		return z, true
	}
	roof := slices.Max(lists.Map(solids, func(solid *structure.Obstacle) float64 { return solid.Top }))
	z = physical.Storeys.Above(floor, (roof-physical.Storeys.Level(floor))/2)
	return z, j.statesRelayHeights() && site.IsIndoors(structure.Place{Point: p, Z: z})
}

// floorsForSites spans the floors of the nodes.
func (j *Job) floorsForSites() (floors []int) {
	if !j.allowsSitesIndoors() {
		return []int{0}
	}
	lowest, highest := j.base.Floor(0), j.base.Floor(0)
	if j.base.Structure.HasOpenAir {
		lowest, highest = 0, 0 // the streets
	}
	for node := range topology.NodeID(len(j.base.Points)) {
		lowest, highest = min(lowest, j.base.Floor(node)), max(highest, j.base.Floor(node))
	}
	for floor := lowest; floor <= highest; floor++ {
		floors = append(floors, floor)
	}
	return floors
}

// occupiedBuildings marks the solids that hold a node, if relays may follow it indoors.
func (j *Job) occupiedBuildings() map[*structure.Obstacle]bool {
	occupied := map[*structure.Obstacle]bool{}
	if !j.allowsSitesIndoors() {
		return occupied
	}
	for _, p := range j.base.Points {
		for _, solid := range j.base.Structure.SolidsAround(j.base.InSpace(p)) {
			occupied[solid] = true
		}
	}
	return occupied
}

func (j *Job) floorPlanOf(floor int, occupied map[*structure.Obstacle]bool) (plan floorPlan, err error) {
	site := j.base.Structure
	var outlines []walls.Outline
	for i := range site.Obstacles {
		o := &site.Obstacles[i]
		isRoom := o.Shape == scene.Solid && (occupied[o] || o.Floors != nil && j.allowsSitesIndoors())
		// Above the streets, only the user's own buildings matter.
		isElsewhere := floor != 0 && site.HasOpenAir && o.Shape == scene.Solid && !isRoom
		switch {
		case !site.StandsAt(o, site.Storeys.Level(floor)) || isElsewhere:
		case isRoom:
			plan.rooms = append(plan.rooms, o.OrientedRings())
			outlines = append(outlines, walls.Outline{Shape: scene.Thin, Rings: lists.Map(o.Rings, closed)})
		default:
			if o.Shape == scene.Thin && isClosed(o.Rings[0]) {
				plan.rooms = append(plan.rooms, o.OrientedRings())
			}
			outlines = append(outlines, o.Outline)
		}
	}
	cleaned, err := walls.Clean(outlines, nil)
	if err != nil {
		return plan, err
	}
	plan.network = new(*j.base)
	plan.network.Walls = walls.NewMap(cleaned.Walls)
	return plan, nil
}

func closed(ring []geom.Point) []geom.Point { return append(slices.Clip(ring), ring[0]) }

func isClosed(line []geom.Point) bool { return line[0] == line[len(line)-1] }

// extentOf makes a test of whether a floor has something to stand on at a place. That is the ground, or else its
// rooms. If those leave out one of its nodes, the map does not delimit the floor, and the convex hull stands in.
func (j *Job) extentOf(floor int, plan floorPlan) func(geom.Point) bool {
	if floor == 0 {
		return func(geom.Point) bool { return true }
	}
	isInRoom := func(p geom.Point) bool {
		return slices.ContainsFunc(plan.rooms, func(rings [][]geom.Point) bool { return structure.Encloses(rings, p) })
	}
	slack := j.base.Grid.WholeSteps(floorSlack)
	isDelimited := len(plan.rooms) > 0
	for node, p := range j.base.Points {
		if j.base.Floor(topology.NodeID(node)) == floor && !isInRoom(p) && !plan.network.Walls.IsNear(p, slack) {
			isDelimited = false
		}
	}
	if isDelimited || j.base.Structure.HasOpenAir {
		return isInRoom
	}
	return placement.WithinHull(j.base.Points.Union(plan.network.Walls.Corners), float64(slack))
}
