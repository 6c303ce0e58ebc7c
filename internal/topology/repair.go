package topology

import (
	"maps"
	"slices"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/topology/walls"
)

// Repairer keeps the links up to date as nodes die and come back, and works only round those that did.
//
// On the Θ6 graphs, a node's choice in a subcone stands for as long as the chosen node lives: a death brings
// nobody closer, and hides only what lies exactly behind the dead node. So every link that was built
// between two living nodes stays, and only the neighbours of the dead have to choose again.
// The range graph only loses links, and fenced-theta6 has a repairer of its own.
type Repairer struct {
	t      *Topology
	wiring Wiring
	isDown []bool
	// obstacles have no node at the corners of the dead.
	obstacles *walls.Map
	// choices holds the subcones of each living node that was built with a neighbour that is now dead.
	choices map[NodeID][]candidate
	// chosenBy is the inverse of choices.
	chosenBy map[NodeID][]NodeID
	lookout  *lookout       // nil until one has to choose
	fences   *fenceRepairer // nil until fenced-theta6 is first repaired
}

// NewRepairer starts from the topology as it was built.
func NewRepairer(t *Topology) *Repairer {
	return &Repairer{
		t: t, wiring: t.Wiring, isDown: make([]bool, t.Size()), obstacles: t.Walls,
		choices: map[NodeID][]candidate{}, chosenBy: map[NodeID][]NodeID{},
	}
}

type nodeSet map[NodeID]bool

func (s nodeSet) add(nodes ...NodeID) {
	for _, node := range nodes {
		s[node] = true
	}
}

// Repair gives what Topology.Rebuilt would. It leaves the wirings that it gave before as they are.
func (r *Repairer) Repair(isAlive func(NodeID) bool) Wiring {
	t := r.t
	var changed []NodeID
	touched := nodeSet{}
	for node := range NodeID(len(r.isDown)) {
		if r.isDown[node] != isAlive(node) {
			continue
		}
		r.isDown[node] = !r.isDown[node]
		if t.Kinds[node] == Repeater {
			touched.add(t.Post(node).Link.A, t.Post(node).Link.B)
		} else {
			changed = append(changed, node)
		}
	}
	if len(changed)+len(touched) == 0 {
		return r.wiring
	}
	r.obstacles = r.obstacles.WithNodesChanged(placesOf(t.Points, changed))
	if t.IsFenced() {
		if r.fences == nil {
			r.fences = newFenceRepairer(t, r.isDown)
		}
		r.wiring = r.fences.repair(changed, r.obstacles)
		return r.wiring
	}
	for _, node := range changed {
		touched.add(node)
		touched.add(t.Links.Of(node)...)
		touched.add(r.chosenBy[node]...)
	}
	if t.Options.Graph != GraphRange {
		revived := slices.DeleteFunc(changed, r.isDead)
		touched.add(r.drawnTo(placesOf(t.Points, revived))...)
		for _, node := range slices.Sorted(maps.Keys(touched)) {
			r.chooseAgain(node, touched)
		}
	}
	lists := make(map[NodeID][]NodeID, len(touched))
	for node := range touched {
		lists[node] = r.neighboursOf(node)
	}
	r.wiring.Links = r.wiring.Links.with(lists)
	return r.wiring
}

func (r *Repairer) isAlive(node NodeID) bool { return !r.isDown[node] }
func (r *Repairer) isDead(node NodeID) bool  { return r.isDown[node] }

// drawnTo lists the nodes that may prefer one that has come back to what they chose in its absence.
func (r *Repairer) drawnTo(revived []geom.Point) (drawn []NodeID) {
	// Past this many, it is quicker to choose again than to ask whether to.
	const mostAsked = 32
	if len(revived) == 0 {
		return nil
	}
	if len(revived) > mostAsked {
		return slices.Collect(maps.Keys(r.choices))
	}
	for node, subcones := range r.choices {
		mayPrefer := func(p geom.Point) bool {
			cone := geom.ConeOf(r.t.Points[node], p)
			return slices.ContainsFunc(subcones, func(c candidate) bool { return c.cone == cone && cone.Depth(p) <= c.limit })
		}
		if slices.ContainsFunc(revived, mayPrefer) {
			drawn = append(drawn, node)
		}
	}
	return drawn
}

// chooseAgain adds to touched the nodes that were chosen before, and those that are now.
func (r *Repairer) chooseAgain(node NodeID, touched nodeSet) {
	for _, chosen := range r.chosen(node) {
		touched.add(chosen)
		r.chosenBy[chosen] = slices.DeleteFunc(r.chosenBy[chosen], func(other NodeID) bool { return other == node })
	}
	delete(r.choices, node)
	if r.isDown[node] || !slices.ContainsFunc(r.t.Links.Of(node), r.isDead) {
		return
	}
	r.choices[node] = r.survey(node)
	for _, chosen := range r.chosen(node) {
		touched.add(chosen)
		r.chosenBy[chosen] = append(r.chosenBy[chosen], node)
	}
}

func (r *Repairer) chosen(node NodeID) (nodes []NodeID) {
	for _, best := range r.choices[node] {
		if best.node != NoNode {
			nodes = append(nodes, best.node)
		}
	}
	return nodes
}

func (r *Repairer) survey(node NodeID) []candidate {
	t := r.t
	if r.lookout == nil {
		r.lookout = &lookout{eye: t.Sight().NewEye(), nodeOf: t.Sight().Points.IndexesIn(t.Points), isDown: r.isDown}
	}
	l := r.lookout
	l.eye.Sight = t.Sight().Among(r.obstacles)
	l.surveyAfresh(l.eye.Points.Find(t.Points[node]), t.Options.Graph == GraphHalfTheta6)
	return slices.Clone(l.subcones)
}

func (r *Repairer) neighboursOf(node NodeID) []NodeID {
	if r.isDown[node] {
		return nil
	}
	t, at := r.t, r.t.Points[node]
	var neighbours []NodeID
	built := t.Links.Of(node)
	for i, neighbour := range built {
		// On the range graph a link may pass through a corner, which it can cross only while a node lives there.
		isBehindAnother := i > 0 && geom.SameDirection(at, t.Points[built[i-1]], t.Points[neighbour])
		if r.isAlive(neighbour) && (!isBehindAnother || r.obstacles.Clear(at, t.Points[neighbour])) {
			neighbours = append(neighbours, neighbour)
		}
	}
	neighbours = slices.DeleteFunc(slices.Concat(neighbours, r.chosen(node), r.chosenBy[node]), func(neighbour NodeID) bool {
		return !t.isServed(Link{min(node, neighbour), max(node, neighbour)}, r.isAlive)
	})
	return neighbours[:sortAround(t.Points, at, neighbours)]
}
