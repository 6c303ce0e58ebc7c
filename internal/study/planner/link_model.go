package planner

import (
	"math"
	"slices"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/input/scenario"
	"thetanet/internal/radio"
	"thetanet/internal/topology"
)

// linkModel decides pair by pair which links a plan may rely on, if radios differ, have heights, or were
// surveyed. It uses the run's own propagation model, with a fade margin in place of random shadowing.
type linkModel struct {
	*Job
	ranges    radio.Ranges
	margin    float64
	budget    *radio.LinkBudget
	overrides []*radio.Overrides
	// surveyedSites holds the budget's radio for each site that the survey names.
	surveyedSites map[geom.Point]radio.ID
	// isFlat puts all radios at one height.
	isFlat bool
}

// linkEnd is a radio at one end of a link.
type linkEnd struct {
	// node is NoNode at a candidate site, and so is radio unless the site was surveyed.
	node                  topology.NodeID
	radio                 radio.ID
	height, send, receive float64
}

func (j *Job) radiosDiffer() bool {
	return j.scene.Physical.HasHeights || len(j.radios.Overrides) > 0 || j.radios.Trace != nil
}

// newRelayGain is the gain in dB of a link between two new relays, relative to one between default radios.
func (j *Job) newRelayGain() float64 {
	send, receive := j.scenario.Radio.Gains(j.radios.Overrides[scenario.GroupRelays])
	return send + receive
}

func (j *Job) useLinkModel() {
	site := j.radios.Site(j.base)
	model := &linkModel{Job: j, overrides: site.Overrides}
	model.ranges, model.margin = j.radioRanges()
	if site.Trace != nil {
		// A predicted link gets the same fade margin as the others, counted in its own standard deviations.
		deviations := 0.0
		if shadowing := j.scenario.Radio.Shadowing; shadowing > 0 {
			deviations = model.margin / shadowing
		}
		site.Trace = site.Trace.InShadow(deviations)
		model.addSurveyedSites(&site)
	}
	model.budget = radio.NewLinkBudget(j.scenario.Radio.Settings, site)
	j.links.model, j.links.ThroughWalls = model, model.works
	if j.scene.Physical.HasHeights {
		j.links.Height = func(p geom.Point) float64 { return j.base.Grid.Steps(model.endAt(p).height) }
	}
	if j.scenario.Topology.Range == 0 {
		j.links.NodesReach = j.base.Grid.WholeSteps(model.longest())
	}
}

// addSurveyedSites puts a relay's radio on each surveyed site, so that its links count as they were measured.
func (j *linkModel) addSurveyedSites(site *radio.Site) {
	j.surveyedSites = map[geom.Point]radio.ID{}
	site.Overrides = slices.Clone(site.Overrides)
	// The measurements include the wall losses, and need no random draw.
	site.WallLoss, site.Key = nil, nil
	var places []radio.Position
	for _, p := range j.sites.points {
		number, isSurveyed := j.sites.surveyed[p]
		if !isSurveyed {
			continue
		}
		j.surveyedSites[p] = radio.ID(site.Radios + len(places))
		grid := j.base.Grid
		places = append(places, radio.Position{X: grid.Metres(float64(p.X)), Y: grid.Metres(float64(p.Y))})
		site.TraceNumbers = append(site.TraceNumbers, number)
		if site.Heights != nil {
			site.Heights = append(site.Heights, j.siteHeight(p))
		}
		if site.Overrides != nil {
			site.Overrides = append(site.Overrides, j.radios.Overrides[scenario.GroupRelays])
		}
	}
	site.AddRadios(places...)
	j.links.IsSurveyed = func(p geom.Point) bool {
		_, isSurveyed := j.surveyedSites[p]
		return isSurveyed
	}
}

// longest bounds the links that end at an existing node, in metres.
func (j *linkModel) longest() float64 {
	best := j.endAt(geom.Point{X: -1})
	for _, p := range j.base.Points {
		e := j.endAt(p)
		best.send, best.receive = max(best.send, e.send), max(best.receive, e.receive)
	}
	return max(j.ranges.With(j.margin-best.send-best.receive), j.budget.LongestMeasured())
}

func (j *linkModel) endAt(p geom.Point) linkEnd {
	e := linkEnd{node: j.base.NodeAt(p), height: j.base.HeightAt(p)}
	overrides := j.radios.Overrides[scenario.GroupRelays]
	e.radio = e.node
	if e.node == topology.NoNode {
		e.height = j.siteHeight(p)
		if id, isSurveyed := j.surveyedSites[p]; isSurveyed {
			e.radio = id
		}
	} else if j.overrides != nil {
		overrides = j.overrides[e.node]
	}
	if j.isFlat {
		e.height = 0
	}
	e.send, e.receive = j.scenario.Radio.Gains(overrides)
	return e
}

func (j *linkModel) works(p, q geom.Point) bool {
	a, b := j.endAt(p), j.endAt(q)
	if a.radio != topology.NoNode && b.radio != topology.NoNode && j.budget.IsMeasured(a.radio, b.radio) {
		return j.budget.ReferencePDR(a.radio, b.radio) >= j.scenario.Topology.MinPDR
	}
	grid := j.base.Grid
	span := grid.Metres(geom.Distance(p, q) + float64(2*j.links.drift))
	length := topology.Sloped(span, a.height-b.height)
	isBetweenSites := a.node == topology.NoNode && b.node == topology.NoNode
	if isBetweenSites && geom.SquaredDistance(p, q) > j.links.Reach*j.links.Reach {
		return false
	}
	margin := j.margin - min(a.send+b.receive, b.send+a.receive)
	// A range that the user has set overrides the link budget, except through a wall.
	isInSetRange := j.scenario.Topology.Range > 0 && length <= max(span, j.scenario.Topology.Range)
	if !isInSetRange && length > j.ranges.With(margin) {
		return false
	}
	loss := j.base.LossBetween(p, q)
	return loss == 0 || !math.IsInf(loss, 1) && length <= j.ranges.With(margin+loss)
}
