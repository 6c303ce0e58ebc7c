package planner

import (
	"iter"
	"slices"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/routing"
	"thetanet/internal/sim/atlas"
	"thetanet/internal/topology"
)

// walker takes messages through a network with no radio and no clock. Its router must take one path.
type walker struct {
	*network
	atlas  *atlas.Atlas
	router *routing.Router
	knows  []geom.Neighbourhood // by node
}

// newWalker sets the router up for dead nodes if mayFail is set.
func (j *Job) newWalker(n *network, mayFail bool) *walker {
	w := &walker{network: n, atlas: atlas.New(n.Topology)}
	w.router = w.atlas.Router(j.scenario.Routing, mayFail)
	for node := range topology.NodeID(len(n.Points)) {
		w.knows = append(w.knows, n.Neighbourhood(n.Wiring, node))
	}
	return w
}

// notice is when a dead node's neighbours mask their links to it.
type notice int

const (
	never notice = iota
	// whenUnanswered is when a message of their own meets it.
	whenUnanswered
	beforehand
)

// death is a dead node, and what the others know of it.
type death struct {
	node   topology.NodeID
	notice notice
}

var noDeath = death{node: topology.NoNode}

// walk returns the nodes visited and the last decision. A message that is sent to the failed node is dropped.
func (w *walker) walk(from, to topology.NodeID, dead death) ([]topology.NodeID, routing.Decision) {
	links := w.atlas.Links()
	decide := func(at topology.NodeID, header *routing.Envelope) routing.Decision {
		deadLink := slices.Index(links.Of(at), dead.node)
		decision := w.decide(at, header, deadLink, dead.notice)
		if deadLink >= 0 && decision.Link == deadLink {
			decision.Link = routing.Drop
		}
		return decision
	}
	return atlas.WalkOver(links, w.router, from, w.router.Start(w.Points[from], w.Points[to], 0), decide)
}

// decide takes a deadLink of -1 for none.
func (w *walker) decide(at topology.NodeID, header *routing.Envelope, deadLink int, when notice) routing.Decision {
	knows := w.knows[at]
	if deadLink < 0 || when == never {
		return w.router.Decide(&knows, header)
	}
	if when == whenUnanswered {
		received := *header
		if decision := w.router.Decide(&knows, header); decision.Link != deadLink {
			return decision
		}
		*header = received
	}
	knows.Masked = make([]bool, len(knows.Links))
	knows.Masked[deadLink] = true
	return w.router.Decide(&knows, header)
}

// rewire follows a repair, and lists the nodes whose links or fences it has changed since the network was built.
func (w *walker) rewire(repaired topology.Wiring) (changed []topology.NodeID) {
	before := w.atlas.Wiring()
	w.atlas.Replan(repaired)
	for node := range topology.NodeID(len(w.Points)) {
		if !w.LooksSameFrom(node, before, repaired) {
			w.knows[node] = w.Neighbourhood(repaired, node)
		}
		if !w.LooksSameFrom(node, w.Wiring, repaired) {
			changed = append(changed, node)
		}
	}
	return changed
}

// trip is a pair that the traffic uses.
type trip struct{ from, to topology.NodeID }

// tripOn finds a pair of the network with no new relay in another. A report goes to the sink that it would in a run.
func (n *network) tripOn(t trip) trip {
	from := n.nodeOf[t.from]
	if len(n.sinks) > 1 {
		return trip{from, n.sinkOf(from)}
	}
	return trip{from, n.nodeOf[t.to]}
}

// connectedTrips yields each ordered pair of the traffic that a network connects.
func (j *Job) connectedTrips(n *network) iter.Seq[trip] {
	return func(yield func(trip) bool) {
		for to, partners := range j.traffic.partners {
			for _, from := range partners {
				t := n.tripOn(trip{from, topology.NodeID(to)})
				if !n.connects(t.from, t.to) {
					continue
				}
				if !yield(t) || !j.traffic.isOneWay && !yield(trip{t.to, t.from}) {
					return
				}
			}
		}
	}
}
