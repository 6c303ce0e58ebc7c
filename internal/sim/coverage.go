package sim

import (
	"thetanet/internal/base/format"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
	"thetanet/internal/radio"
	"thetanet/internal/topology"
	"thetanet/internal/topology/walls"
)

// coverage is who hears whom on the ideal radio, where nodes keep their own links: all with line of sight, in range.
type coverage struct {
	topology *topology.Topology
	places   places
	tree     *spatial.Tree[topology.NodeID]
	reach    int64 // steps
	// walls has nodes only where they are up, as a line of sight passes through no other joint.
	walls *walls.Map
	// hearers holds each node's, once it has broadcast.
	hearers [][]radio.ID
}

func newCoverage(places places, metres float64) *coverage {
	t := places.topology
	c := &coverage{topology: t, places: places, reach: topology.NoLimit, walls: t.Walls}
	c.tree = spatial.NewPointTree[topology.NodeID](t.Points)
	if metres > 0 {
		c.reach = min(c.reach, t.Grid.WholeSteps(metres))
	}
	c.hearers = make([][]radio.ID, len(t.Points))
	return c
}

func (c *coverage) reaches(from, to radio.ID) bool {
	a, b := c.places.of(from), c.places.of(to)
	return geom.SquaredDistance(a, b) <= c.reach*c.reach && c.topology.IsClear(c.walls, a, b)
}

func (c *coverage) eachNear(node radio.ID, visit func(other radio.ID)) {
	c.tree.Within(geom.BoxAround(c.places.of(node), c.reach), func(other radio.ID) bool {
		if other != node {
			visit(other)
		}
		return true
	})
}

func (c *coverage) audience(from radio.ID, to []radio.ID) []radio.ID {
	if c.hearers[from] == nil {
		c.hearers[from] = []radio.ID{}
		c.eachNear(from, func(other radio.ID) {
			if c.reaches(from, other) {
				c.hearers[from] = append(c.hearers[from], other)
			}
		})
	}
	return append(to, c.hearers[from]...)
}

// notePowerChange updates the walls after a node has gone down or come up.
func (c *coverage) notePowerChange(node topology.NodeID, isUp func(topology.NodeID) bool) {
	t := c.topology
	if len(t.Walls.StarOf(c.places.of(node))) == 0 {
		return
	}
	var living spatial.Set
	for other, p := range t.Points {
		if isUp(topology.NodeID(other)) {
			living = append(living, p)
		}
	}
	c.walls = t.Walls.WithNodesAt(living)
	c.eachNear(node, func(other radio.ID) { c.hearers[other] = nil })
	c.hearers[node] = nil
}

func (p *Setup) needsCoverage() bool {
	return p.Scenario.Radio.IsIdeal() && p.Scenario.KeepsOwnLinks()
}

// checkCoverage refuses a network in which one round of broadcasts would take minutes.
func (p *Setup) checkCoverage() error {
	const maxPairs = 100_000_000
	nodes := len(p.Topology.Points)
	if !p.needsCoverage() || int64(nodes)*int64(nodes-1) <= maxPairs {
		return nil
	}
	c, pairs := newCoverage(placesAtStart(p.Topology), p.Scenario.Topology.Range), 0
	for node := 0; node < nodes && pairs <= maxPairs; node++ {
		c.eachNear(radio.ID(node), func(radio.ID) { pairs++ })
	}
	if pairs <= maxPairs {
		return nil
	}
	return p.Scenario.Errorf("topology.range",
		"on the ideal radio each of the %s broadcasts to all in range, which is more than the limit of %s pairs; "+
			"set a shorter topology.range", format.Counted(nodes, "node"), format.Count(maxPairs))
}
