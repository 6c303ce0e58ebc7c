package planner

import (
	"fmt"
	"slices"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/plane"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/study/planner/placement"
	"thetanet/internal/topology"
)

// rules says which of the keys that bar sites are in force. They are lifted in turn to explain a shortfall.
type rules struct{ liftsKeepOut, liftsSeparation, liftsTolerance bool }

// barringShapes leaves out the lines, unless a buffer gives them a width.
func (j *Job) barringShapes() []scene.Obstacle {
	return lists.Filter(j.siting.KeepOut, func(shape scene.Obstacle) bool {
		return shape.Shape != scene.Thin || j.scenario.Plan.KeepOut.Buffer > 0
	})
}

func (j *Job) prepareSiting() error {
	if j.scenario.Plan.Separation > 0 {
		j.tooNearOwn = j.separation().Among(j.ownRelays())
	}
	shapes := j.barringShapes()
	var lines format.Tally
	for _, shape := range j.siting.KeepOut {
		if shape.Shape == scene.Thin && len(shapes) < len(j.siting.KeepOut) {
			lines.Add(shape.Name)
		}
	}
	if lines.Count > 0 {
		j.warn("plan.keep_out", "a line has no width, so nothing is barred by %s: %s; "+
			"set plan.keep_out.buffer to bar a strip along each", lines.Of("line"), &lines)
	}
	if len(shapes) == 0 {
		return nil
	}
	j.keepOut = newAreas(shapes, j.base.Grid)
	around := j.extent()
	for _, site := range j.scene.Sites {
		around = around.With(site.At)
	}
	margin := max(around.Size().X, around.Size().Y) + j.scenario.Plan.KeepOut.Buffer
	around = around.Grown(plane.XY{X: margin, Y: margin})
	if !slices.ContainsFunc(shapes, func(shape scene.Obstacle) bool { return around.Meets(boundsOf(shape)) }) {
		j.warn("plan.keep_out", "bars nothing, as it is far from every node; check its coordinates and their order")
	}
	return nil
}

func boundsOf(shape scene.Obstacle) plane.Box { return plane.BoxOf(slices.Concat(shape.Rings...)...) }

// roomToGoAround is how many metres beyond the nodes and obstacles a chain of relays may follow the edge of a
// barred area. It is at most their own extent, however large the area.
func (j *Job) roomToGoAround() (room float64) {
	if j.scenario.Plan.Sites.IsGiven() || len(j.siting.KeepOut) == 0 {
		return 0
	}
	box, setback := j.extent(), j.scenario.Plan.KeepOut.Buffer+cornerClearance+j.scenario.Plan.Tolerance
	for _, shape := range j.barringShapes() {
		if b := boundsOf(shape).Grown(plane.XY{X: setback, Y: setback}); b.Meets(box) {
			room = max(room, box.Min.X-b.Min.X, box.Min.Y-b.Min.Y, b.Max.X-box.Max.X, b.Max.Y-box.Max.Y)
		}
	}
	return min(room, max(box.Size().X, box.Size().Y))
}

// rounding is the most metres by which writing a position to a file, and reading it again, may move it.
func (j *Job) rounding() float64 { return j.base.Grid.Metres(2) }

// isKeptOut reports whether plan.keep_out bars a place, or one within some metres of it.
func (j *Job) isKeptOut(at plane.XY, slack float64) bool {
	return j.keepOut != nil && !j.rules.liftsKeepOut && j.keepOut.cover(at, j.scenario.Plan.KeepOut.Buffer+slack)
}

func (j *Job) ownRelays() (places []geom.Point) {
	for node, kind := range j.base.Kinds {
		if kind == topology.Relay {
			places = append(places, j.base.Points[node])
		}
	}
	return places
}

func (j *Job) separation() placement.Separation {
	separation := placement.Separation{Steps: j.base.Grid.Steps(j.scenario.Plan.Separation)}
	if separation.Steps > 0 {
		separation.Steps += float64(2 * j.tolerance())
	}
	if j.scene.Physical.HasHeights {
		separation.Height = func(p geom.Point) float64 { return j.base.Grid.Steps(j.placeOf(p).Z) }
	}
	return separation
}

// dropSitesNearOwnRelays needs the sites' heights.
func (j *Job) dropSitesNearOwnRelays() {
	if j.tooNearOwn != nil && !j.rules.liftsSeparation {
		j.sites.points = lists.Filter(j.sites.points, j.isClearOfOwnRelays)
	}
}

func (j *Job) isClearOfOwnRelays(p geom.Point) bool {
	return j.tooNearOwn == nil || len(j.tooNearOwn(p)) == 0
}

// describeSiting warns of the relays in the map's water, unless the user has said where relays may go.
func (j *Job) describeSiting(a *Answer, relays []relay) {
	plan := j.scenario.Plan
	a.Separation, a.MainsRelays = plan.Separation, j.mainsRelays(relays)
	a.keepOut, a.buffer = j.barringShapes(), plan.KeepOut.Buffer
	if plan.KeepOut.IsGiven() {
		return
	}
	water := newAreas(j.siting.Water, j.base.Grid)
	for _, r := range relays {
		if water.enclose(r.At) {
			a.InWater = append(a.InWater, r.ID)
		}
	}
	if len(a.InWater) > 0 {
		a.Warnings = append(a.Warnings, a.waterWarning())
	}
}

func (a *Answer) waterWarning() string {
	if len(a.InWater) == 0 {
		return ""
	}
	return fmt.Sprintf("The plan puts %s in the map's water (%s); to avoid that, add this line under plan: "+
		"keep_out: {water: true}", format.Counted(len(a.InWater), "relay"), someOf(a.InWater))
}
