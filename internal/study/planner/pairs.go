package planner

import (
	"math"
	"slices"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
	"thetanet/internal/input/scenario"
	"thetanet/internal/radio"
	"thetanet/internal/topology"
)

// pairJudge says which links a plan may count on, where radios differ, have heights, or were measured.
// It has the run's own channel, less the luck of its shadows.
type pairJudge struct {
	*Job
	ranges radio.Ranges
	margin float64
	budget *radio.LinkBudget
	own    []*radio.Overrides
	// surveyedSites gives the budget's radio for each site that the survey names.
	surveyedSites map[geom.Point]radio.ID
	// isFlat puts all radios at one height.
	isFlat bool
}

// end is a radio at one end of a link.
type end struct {
	// node is absent at a site, and radio too unless that was surveyed.
	node                  topology.NodeID
	radio                 radio.ID
	height, send, receive float64
}

func (j *Job) hasUnevenRadios() bool {
	return j.scene.Physical.HasHeights || len(j.radios.Overrides) > 0 || j.radios.Trace != nil
}

// newRelayGain is the dB that a link between two new relays has over one between common radios.
func (j *Job) newRelayGain() float64 {
	send, receive := j.scenario.Radio.Gains(j.radios.Overrides[scenario.GroupRelays])
	return send + receive
}

func (j *Job) judgeEachPair() {
	site := j.radios.Site(j.base)
	judge := &pairJudge{Job: j, own: site.Overrides}
	judge.ranges, judge.margin = j.radioRanges()
	if site.Trace != nil {
		// A predicted link keeps as many of its own deviations in reserve as the margin is of the shadowing's.
		deviations := 0.0
		if shadowing := j.scenario.Radio.Shadowing; shadowing > 0 {
			deviations = judge.margin / shadowing
		}
		site.Trace = site.Trace.InShadow(deviations)
		judge.addSurveyedSites(&site)
	}
	judge.budget = radio.NewLinkBudget(j.scenario.Radio.Settings, site)
	j.links.judge, j.links.ThroughWalls = judge, judge.works
	if j.scene.Physical.HasHeights {
		j.links.Height = func(p geom.Point) float64 { return j.base.Grid.Steps(judge.endAt(p).height) }
	}
	if j.scenario.Topology.Range == 0 {
		j.links.NodesReach = j.base.Grid.WholeSteps(judge.longest())
	}
}

// addSurveyedSites puts a relay's radio on each, so that its links count as they were measured.
func (j *pairJudge) addSurveyedSites(site *radio.Site) {
	j.surveyedSites = map[geom.Point]radio.ID{}
	site.Overrides = slices.Clone(site.Overrides)
	// The measurements have the walls in them, and no random draw is left.
	site.WallLoss, site.Key = nil, nil
	var places []radio.Position
	for _, p := range j.sites.points {
		number, isSurveyed := j.sites.surveyed[p]
		if !isSurveyed {
			continue
		}
		j.surveyedSites[p] = radio.ID(site.Radios + len(places))
		grid := j.base.Grid
		at := radio.Position{X: grid.Metres(float64(p.X)), Y: grid.Metres(float64(p.Y))}
		places = append(places, at)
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

// longest bounds the links that have a given node at an end, in metres.
func (j *pairJudge) longest() float64 {
	best := j.endAt(geom.Point{X: -1})
	for _, p := range j.base.Points {
		e := j.endAt(p)
		best.send, best.receive = max(best.send, e.send), max(best.receive, e.receive)
	}
	return max(j.ranges.With(j.margin-best.send-best.receive), j.budget.LongestMeasured())
}

func (j *pairJudge) endAt(p geom.Point) end {
	e := end{node: j.base.NodeAt(p), height: j.base.HeightAt(p)}
	own := j.radios.Overrides[scenario.GroupRelays]
	e.radio = e.node
	if e.node == spatial.Absent {
		e.height = j.siteHeight(p)
		if id, isSurveyed := j.surveyedSites[p]; isSurveyed {
			e.radio = id
		}
	} else if j.own != nil {
		own = j.own[e.node]
	}
	if j.isFlat {
		e.height = 0
	}
	e.send, e.receive = j.scenario.Radio.Gains(own)
	return e
}

func (j *Job) siteHeight(p geom.Point) float64 {
	if height, isGiven := j.sites.heights[p]; isGiven {
		return height
	}
	return j.scene.Physical.UsualHeight
}

func (j *pairJudge) works(p, q geom.Point) bool {
	a, b := j.endAt(p), j.endAt(q)
	if a.radio != spatial.Absent && b.radio != spatial.Absent && j.budget.IsMeasured(a.radio, b.radio) {
		return j.budget.ReferencePDR(a.radio, b.radio) >= j.scenario.Topology.MinPDR
	}
	grid := j.base.Grid
	span := grid.Metres(geom.Distance(p, q) + float64(2*j.links.drift))
	length := topology.Sloped(span, a.height-b.height)
	if a.node == spatial.Absent && b.node == spatial.Absent && geom.SquaredDistance(p, q) > j.links.Reach*j.links.Reach {
		return false
	}
	reserve := j.margin - min(a.send+b.receive, b.send+a.receive)
	// A range that the user has set is taken on trust, but not through a wall.
	isTrusted := j.scenario.Topology.Range > 0 && length <= max(span, j.scenario.Topology.Range)
	if !isTrusted && length > j.ranges.With(reserve) {
		return false
	}
	loss := j.base.LossBetween(p, q)
	return loss == 0 || !math.IsInf(loss, 1) && length <= j.ranges.With(reserve+loss)
}
