package planner

import (
	"math"
	"slices"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/input/scenario"
	"thetanet/internal/radio"
	"thetanet/internal/topology"
	"thetanet/internal/topology/structure"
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
	// isFlat leaves the difference in height out of a link's length, and isOpen the obstacles out of its loss.
	isFlat, isOpen bool
}

// linkEnd is a radio at one end of a link.
type linkEnd struct {
	// node is NoNode at a candidate site, and so is radio unless the site was surveyed.
	node                  topology.NodeID
	radio                 radio.ID
	height, send, receive float64
}

func (j *Job) radiosDiffer() bool {
	physical := j.scene.Physical
	return physical.HasHeights || physical.Is3D || len(j.radios.Overrides) > 0 || j.radios.Trace != nil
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
		site.Trace = site.Trace.WithShadowing(deviations)
		model.addSurveyedSites(&site)
	}
	model.budget = radio.NewLinkBudget(j.scenario.Radio.Settings, site)
	j.links.model, j.links.Works = model, model.works
	if j.scene.Physical.HasHeights {
		j.links.Height = func(p geom.Point) float64 { return j.base.Grid.Steps(model.endAt(p).height) }
	}
	if j.scenario.Topology.Range == 0 {
		j.links.NodesReach = j.base.Grid.WholeSteps(model.longest())
	}
}

// addSurveyedSites puts a relay's radio on each surveyed site, so that its links count as they were measured.
func (m *linkModel) addSurveyedSites(site *radio.Site) {
	m.surveyedSites = map[geom.Point]radio.ID{}
	site.Overrides = slices.Clone(site.Overrides)
	// The measurements include the wall losses, and need no random draw.
	site.WallLoss, site.Key = nil, nil
	var places []radio.Position
	for _, p := range m.sites.points {
		number, isSurveyed := m.sites.surveyed[p]
		if !isSurveyed {
			continue
		}
		m.surveyedSites[p] = radio.ID(site.Radios + len(places))
		grid := m.base.Grid
		places = append(places, radio.Position{X: grid.Metres(float64(p.X)), Y: grid.Metres(float64(p.Y))})
		site.TraceNumbers = append(site.TraceNumbers, number)
		if site.Heights != nil {
			site.Heights = append(site.Heights, m.siteHeight(p))
		}
		if site.Overrides != nil {
			site.Overrides = append(site.Overrides, m.radios.Overrides[scenario.GroupRelays])
		}
	}
	site.AddRadios(places...)
	m.links.IsSurveyed = func(p geom.Point) bool {
		_, isSurveyed := m.surveyedSites[p]
		return isSurveyed
	}
}

// longest bounds the links that end at an existing node, in metres.
func (m *linkModel) longest() float64 {
	best := m.endAt(geom.Point{X: -1})
	for _, p := range m.base.Points {
		e := m.endAt(p)
		best.send, best.receive = max(best.send, e.send), max(best.receive, e.receive)
	}
	return max(m.ranges.With(m.margin-best.send-best.receive), m.budget.LongestMeasured())
}

func (m *linkModel) endAt(p geom.Point) linkEnd {
	e := linkEnd{node: m.base.NodeAt(p), height: m.base.HeightAt(p)}
	overrides := m.radios.Overrides[scenario.GroupRelays]
	e.radio = e.node
	if e.node == topology.NoNode {
		e.height = m.siteHeight(p)
		if id, isSurveyed := m.surveyedSites[p]; isSurveyed {
			e.radio = id
		}
	} else if m.overrides != nil {
		overrides = m.overrides[e.node]
	}
	e.send, e.receive = m.scenario.Radio.Gains(overrides)
	return e
}

func (m *linkModel) works(p, q geom.Point) bool {
	a, b := m.endAt(p), m.endAt(q)
	if a.radio != topology.NoNode && b.radio != topology.NoNode && m.budget.IsMeasured(a.radio, b.radio) {
		return m.budget.ReferencePDR(a.radio, b.radio) >= m.scenario.Topology.MinPDR
	}
	grid := m.base.Grid
	span := grid.Metres(geom.Distance(p, q) + float64(2*m.links.drift))
	length := span
	if !m.isFlat {
		length = topology.Sloped(span, a.height-b.height)
	}
	isBetweenSites := a.node == topology.NoNode && b.node == topology.NoNode
	if isBetweenSites && geom.SquaredDistance(p, q) > m.links.Reach*m.links.Reach {
		return false
	}
	margin := m.margin - min(a.send+b.receive, b.send+a.receive)
	// A range that the user has set overrides the link budget, except through a wall.
	isInSetRange := m.scenario.Topology.Range > 0 && length <= max(span, m.scenario.Topology.Range)
	if !isInSetRange && length > m.ranges.With(margin) {
		return false
	}
	survives := func(loss float64) bool {
		return loss == 0 || !math.IsInf(loss, 1) && length <= m.ranges.With(margin+loss)
	}
	switch site := m.base.Structure; {
	case m.isOpen:
		return true
	case site == nil:
		return survives(m.base.LossBetween(p, q))
	default:
		from, to := structure.Place{Point: p, Z: a.height}, structure.Place{Point: q, Z: b.height}
		// Most pairs on different floors fail without the cost of tracing their walls.
		return survives(site.LeastLoss(from.Z, to.Z)) && survives(site.Loss(from, to))
	}
}
