package planner

import (
	"math"
	"slices"

	"thetanet/internal/base/format"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/input/scenario"
	"thetanet/internal/radio"
	"thetanet/internal/study/planner/placement"
	"thetanet/internal/topology"
)

// linkRule says which links a plan relies on.
type linkRule struct {
	placement.Rule
	// metres is the longest link, or 0 for no limit.
	metres float64
	// margin is the fade margin in dB. It is nil unless the range comes from the radio's link budget.
	margin *float64
	// drift is in steps; see Job.drift.
	drift int64
	// passesWalls is set if some wall lets a signal through.
	passesWalls bool
	// model is nil if all radios are alike.
	model *linkModel
}

// chooseRange keeps a fade margin, because a link's shadowing is unknown until its nodes are installed.
func (j *Job) chooseRange() error {
	s := j.scenario
	j.links.metres = s.Topology.Range
	if s.Radio.IsIdeal() {
		return nil
	}
	if s.IsLaidOut() {
		return s.Errorf("nodes", "a plan needs the nodes' true places, which a link survey lacks; give nodes.file")
	}
	if s.Radio.MaxPDR <= s.Topology.MinPDR {
		return s.Errorf("topology.min_success",
			"no link of a new relay has a PDR above radio.max_success, %g; lower this key", s.Radio.MaxPDR)
	}
	ranges, margin := j.radioRanges()
	safe := math.Floor(10*ranges.With(margin-j.newRelayGain())) / 10
	switch {
	case safe == 0 && s.Plan.Reliability > 0:
		return s.Errorf("radio.tx_power", "even a link of 1 m would fail more often than not; raise this key")
	case s.Topology.Range == 0 && s.Plan.Reliability > 0:
		j.links.metres = safe
	case s.Topology.Range == 0 && safe == 0:
		return s.Errorf("plan.margin", "no link is short enough to have a fade margin of %s dB; "+
			"lower plan.margin, or raise radio.tx_power", format.Number(margin))
	case s.Topology.Range == 0:
		j.links.metres, j.links.margin = safe, &margin
	case s.Plan.Reliability > 0:
		j.links.metres = min(s.Topology.Range, max(1, safe))
	case s.Topology.Range > safe:
		j.warn("topology.range", "the radio is reliable only up to %g m, so a planned link of up to %g m "+
			"may not work; remove this key to plan by the link budget", safe, s.Topology.Range)
	}
	return nil
}

func (j *Job) radioRanges() (ranges radio.Ranges, margin float64) {
	s := j.scenario
	ranges = radio.NewRanges(s.Radio.Settings, s.Topology.MinPDR)
	if s.Plan.Reliability > 0 {
		return ranges, 0 // a link then counts as planned if it works more often than not
	}
	if s.Plan.Margin == scenario.MaxShadowing || s.Topology.Range > 0 {
		return ranges, ranges.MaxShadowing()
	}
	return ranges, float64(s.Plan.Margin)
}

// checkTolerance refuses one that would take up a whole link.
func (j *Job) checkTolerance() error {
	tolerance := j.scenario.Plan.Tolerance
	if tolerance > 0 && j.links.metres > 0 && 3*tolerance > j.links.metres {
		return j.scenario.Errorf("plan.tolerance", "links are planned up to %g m, and two misplaced relays would "+
			"use up most of that; lower this key to at most a third of it", j.links.metres)
	}
	return nil
}

// chooseRule converts the range to grid steps, and lets a real radio's links pass walls that are not opaque.
func (j *Job) chooseRule() {
	base := j.base
	j.links.Reach = topology.NoLimit
	j.links.drift = j.drift()
	if j.links.metres > 0 {
		j.links.Reach = max(1, base.Grid.WholeSteps(j.links.metres)-2*j.links.drift)
	}
	j.links.passesWalls = !j.isIdeal() && base.HasPassableWalls()
	if slack := j.tolerance(); slack > 0 {
		j.links.Clearance = slack
		if j.links.metres > 0 {
			j.links.NodesReach = j.links.Reach
			j.links.Reach = max(1, j.links.Reach-2*slack)
		}
		j.useLinkModel()
		return
	}
	if j.isIdeal() {
		if base.Structure != nil {
			j.links.Works = func(p, q geom.Point) bool { return base.Structure.Clear(j.placeOf(p), j.placeOf(q)) }
		}
		return
	}
	if j.radiosDiffer() {
		j.useLinkModel()
		return
	}
	if !j.links.passesWalls {
		return
	}
	ranges, margin := j.radioRanges()
	j.links.Works = func(p, q geom.Point) bool {
		loss := base.LossBetween(p, q)
		return loss == 0 || !math.IsInf(loss, 1) && base.Grid.Metres(geom.Distance(p, q)) <= ranges.With(margin+loss)
	}
}

// drift is how many steps from its planned place a run may put a node. A run's grid need not cover the whole area
// or the sites, so it may be finer, and round coordinates differently.
func (j *Job) drift() int64 {
	// A moved node also follows the rounding of its wall.
	const ofRounded, ofMoved = 1, 8
	const millimetre = 0.001 // the finest step for degrees
	grid := j.base.Grid
	if grid.Decimals == topology.FinestDecimals || j.scene.Frame.Degrees && grid.Metres(1) <= millimetre {
		return 0
	}
	if len(j.base.Moved) > 0 {
		return ofMoved
	}
	isRounded := func(node scene.Sensor) bool { return grid.Position(grid.Snap(node.At)) != node.At }
	if slices.ContainsFunc(j.scene.Sensors, isRounded) || slices.ContainsFunc(j.scene.Relays, isRounded) {
		return ofRounded
	}
	return 0
}
