package topology

import (
	"maps"
	"slices"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/topology/walls"
)

// linkRepairer repairs a graph whose links between living nodes all stay.
//
// On the Θ6 graphs, a node's choice in a subcone stands for as long as the chosen node lives: a failure brings
// nobody closer, and hides only what lies exactly behind the dead node. So only the neighbours of the dead
// have to choose again.
type linkRepairer struct {
	t         *Topology
	links     *Graph
	isDown    []bool
	obstacles *walls.Map
	// choices holds the subcones of each living node that was built with a neighbour that is now dead.
	// It is nil where nodes choose nothing.
	choices map[NodeID][]candidate
	// chosenBy is the inverse of choices.
	chosenBy   map[NodeID][]NodeID
	visibility *visibilitySearch // nil until one has to choose
}

// newLossOnlyRepair is for a graph in which a failure brings no new link.
func newLossOnlyRepair(t *Topology, isDown []bool) localRepair {
	return &linkRepairer{t: t, links: t.Links.Backbone(), isDown: isDown}
}

func newSubconeRepair(t *Topology, isDown []bool) localRepair {
	return &linkRepairer{
		t: t, links: t.Links.Backbone(), isDown: isDown,
		choices: map[NodeID][]candidate{}, chosenBy: map[NodeID][]NodeID{},
	}
}

func (r *linkRepairer) repair(c change) Wiring {
	t, touched := r.t, c.repeaterEnds
	r.obstacles = c.obstacles
	for _, node := range c.nodes {
		touched.add(node)
		touched.add(t.Links.Backbone().Of(node)...)
		touched.add(r.chosenBy[node]...)
	}
	if r.choices != nil {
		revived := slices.DeleteFunc(c.nodes, r.isDead)
		touched.add(r.mayPreferRevived(placesOf(t.Points, revived))...)
		for _, node := range slices.Sorted(maps.Keys(touched)) {
			r.chooseAgain(node, touched)
		}
	}
	lists := make(map[NodeID][]NodeID, len(touched))
	for node := range touched {
		lists[node] = r.neighboursOf(node)
	}
	r.links = r.links.with(lists)
	return Wiring{Links: r.links}
}

func (r *linkRepairer) isAlive(node NodeID) bool { return !r.isDown[node] }
func (r *linkRepairer) isDead(node NodeID) bool  { return r.isDown[node] }

// mayPreferRevived lists the nodes that may prefer one that has come back to what they chose in its absence.
func (r *linkRepairer) mayPreferRevived(revived []geom.Point) (nodes []NodeID) {
	// Past this many, it is quicker to choose again than to ask whether to.
	const maxChecked = 32
	if len(revived) == 0 {
		return nil
	}
	if len(revived) > maxChecked {
		return slices.Collect(maps.Keys(r.choices))
	}
	for node, subcones := range r.choices {
		mayPrefer := func(p geom.Point) bool {
			cone := geom.ConeOf(r.t.Points[node], p)
			return slices.ContainsFunc(subcones, func(c candidate) bool {
				return c.cone == cone && cone.Depth(p) <= c.limit
			})
		}
		if slices.ContainsFunc(revived, mayPrefer) {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

// chooseAgain adds to touched the nodes that were chosen before, and those that are now.
func (r *linkRepairer) chooseAgain(node NodeID, touched nodeSet) {
	for _, chosen := range r.chosen(node) {
		touched.add(chosen)
		r.chosenBy[chosen] = slices.DeleteFunc(r.chosenBy[chosen], func(other NodeID) bool { return other == node })
	}
	delete(r.choices, node)
	if r.isDown[node] || !slices.ContainsFunc(r.t.Links.Backbone().Of(node), r.isDead) {
		return
	}
	r.choices[node] = r.search(node)
	for _, chosen := range r.chosen(node) {
		touched.add(chosen)
		r.chosenBy[chosen] = append(r.chosenBy[chosen], node)
	}
}

func (r *linkRepairer) chosen(node NodeID) (nodes []NodeID) {
	for _, best := range r.choices[node] {
		if best.node != NoNode {
			nodes = append(nodes, best.node)
		}
	}
	return nodes
}

func (r *linkRepairer) search(node NodeID) []candidate {
	t := r.t
	if r.visibility == nil {
		nodeOf := t.Sight().Points.IndexesIn(t.Points)
		r.visibility = &visibilitySearch{viewer: t.Sight().NewViewer(), nodeOf: nodeOf, isDown: r.isDown}
	}
	s := r.visibility
	s.viewer.Sight = t.Sight().Among(r.obstacles)
	s.searchFromScratch(s.viewer.Points.Find(t.Points[node]), t.GraphKind().IsHalf)
	return slices.Clone(s.subcones)
}

func (r *linkRepairer) neighboursOf(node NodeID) []NodeID {
	if r.isDown[node] {
		return nil
	}
	t, at := r.t, r.t.Points[node]
	var neighbours []NodeID
	built := t.Links.Backbone().Of(node)
	for i, neighbour := range built {
		// On a disk graph a link may pass through a corner, which it can cross only while a node lives there.
		isBehindAnother := i > 0 && geom.SameDirection(at, t.Points[built[i-1]], t.Points[neighbour])
		if r.isAlive(neighbour) && (!isBehindAnother || r.obstacles.Clear(at, t.Points[neighbour])) {
			neighbours = append(neighbours, neighbour)
		}
	}
	neighbours = slices.Concat(neighbours, r.chosen(node), r.chosenBy[node])
	neighbours = slices.DeleteFunc(neighbours, func(neighbour NodeID) bool {
		return !t.isServed(Link{min(node, neighbour), max(node, neighbour)}, r.isAlive)
	})
	return neighbours[:sortAround(t.Points, at, neighbours)]
}
