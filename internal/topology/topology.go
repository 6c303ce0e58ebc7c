// Package topology turns a scene into nodes on an integer grid, clean walls,
// links, and one neighbourhood for each node. It knows nothing of time or messages.
package topology

import (
	"slices"

	"thetanet/internal/geom"
	"thetanet/internal/scenario"
	"thetanet/internal/spatial"
	"thetanet/internal/topology/walls"
)

// NodeID numbers the sensors and relays in Morton order, and then the repeaters.
type NodeID = int32

// NoNode stands where there is none.
const NoNode NodeID = spatial.Absent

// Kind is why a node is there.
type Kind uint8

// The kinds of nodes.
const (
	Sensor Kind = iota
	Relay
	Repeater
)

// KindNames holds the name of each kind.
var KindNames = [...]string{"sensor", "relay", "repeater"}

func (k Kind) String() string { return KindNames[k] }

// Options are the scenario's choices.
type Options struct {
	Graph   string  // theta6, half-theta6 or range
	Range   float64 // metres
	MaxLink float64 // metres; 0 is no limit
	Relays  bool
	Seed    uint64
}

// OptionsOf gives a scenario's choices for its topology.
func OptionsOf(s *scenario.Scenario) Options {
	return Options{Graph: s.Topology.Graph, Range: s.Topology.Range, MaxLink: s.Topology.MaxLink, Relays: s.Obstacles.Corners == scenario.CornersRelay, Seed: s.Seed}
}

// Topology is a network before anything has happened in it.
type Topology struct {
	Options Options
	Grid    Grid
	Walls   *walls.Map
	// Points are the places of the nodes that route, and Links joins them.
	Points spatial.Set
	Links  *Graph
	// Repeaters follow those nodes in numbering.
	Repeaters []RepeaterPost
	// Names and Kinds cover the repeaters too.
	Names []string
	Kinds []Kind
	// Sensors are in the order of the input.
	Sensors []NodeID
	// Merged maps the id of a sensor that shares an earlier one's place to that node.
	Merged map[string]NodeID
	// Buried holds the ids of the sensors that were left out, inside obstacles.
	Buried   []string
	Warnings []string

	firstRepeater map[Link]NodeID
	byName        map[string]NodeID
	sight         *walls.Sight
}

// Size counts all the nodes, repeaters included.
func (t *Topology) Size() int { return len(t.Names) }

// IsUnitDisk reports whether every two nodes within range are linked, and no others.
func (t *Topology) IsUnitDisk() bool {
	return t.Options.Graph == scenario.GraphRange && len(t.Walls.Walls) == 0
}

// Relays counts the corner relays.
func (t *Topology) Relays() int { return len(t.Points) - len(t.Sensors) }

// Place gives the position of any node.
func (t *Topology) Place(node NodeID) geom.Point {
	if int(node) < len(t.Points) {
		return t.Points[node]
	}
	return t.Post(node).At
}

// Distance is the straight line between two nodes, in metres.
func (t *Topology) Distance(a, b NodeID) float64 {
	return t.Grid.Metres(geom.Distance(t.Place(a), t.Place(b)))
}

// Sees reports whether two nodes see each other.
func (t *Topology) Sees(a, b NodeID) bool { return t.Walls.Clear(t.Place(a), t.Place(b)) }

// Lookup finds a node by its id, or gives NoNode.
func (t *Topology) Lookup(name string) NodeID {
	if t.byName == nil {
		t.byName = make(map[string]NodeID, len(t.Names))
		for node, name := range t.Names {
			t.byName[name] = NodeID(node)
		}
	}
	if node, found := t.byName[name]; found {
		return node
	}
	if node, found := t.Merged[name]; found {
		return node
	}
	return NoNode
}

// Sight lists what nodes see. It is built when first needed.
func (t *Topology) Sight() *walls.Sight {
	if t.sight == nil {
		t.sight = walls.NewSight(t.Walls, t.Points)
	}
	return t.sight
}

// Neighbourhood makes a node's own copy of its place, the given neighbours' and its walls.
func (t *Topology) Neighbourhood(node NodeID, neighbours []NodeID) geom.Neighbourhood {
	n := geom.Neighbourhood{At: t.Points[node], Links: make([]geom.Point, len(neighbours))}
	for i, neighbour := range neighbours {
		n.Links[i] = t.Points[neighbour]
	}
	n.Walls = slices.Clone(t.Walls.Star(t.Walls.Corners.Find(n.At)))
	return n
}

// link builds the chosen graph over points.
func (t *Topology) link(points spatial.Set, obstacles *walls.Map) (*Graph, error) {
	if t.Options.Graph == scenario.GraphRange {
		return rangeGraph(points, obstacles, t.Grid.WholeSteps(t.Options.Range))
	}
	return thetaGraph(points, obstacles, t.Options.Graph == scenario.GraphHalfTheta6), nil
}

// Rebuilt gives the links among the living nodes. No repeater can be added in
// the field, so it leaves out the long links that lack living repeaters.
func (t *Topology) Rebuilt(isAlive func(NodeID) bool) *Graph {
	var living []NodeID
	var points spatial.Set
	for node, p := range t.Points {
		if isAlive(NodeID(node)) {
			living, points = append(living, NodeID(node)), append(points, p)
		}
	}
	graph, err := t.link(points, t.Walls.WithNodesAt(points))
	if err != nil {
		panic("fewer nodes cannot pass a limit that all of them kept: " + err.Error())
	}
	var links []Link
	for link := range graph.All() {
		if link = (Link{living[link.A], living[link.B]}); t.isServed(link, isAlive) {
			links = append(links, link)
		}
	}
	return NewGraph(t.Points, links)
}
