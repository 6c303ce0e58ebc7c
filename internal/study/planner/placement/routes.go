package placement

import (
	"math"
	"slices"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/routing"
	"thetanet/internal/sim/atlas"
	"thetanet/internal/topology"
)

// flow is an ordered pair whose route is measured. It represents weight pairs.
type flow struct {
	from, to         vertex
	geodesic, weight float64
}

// route is what the router does with a flow.
type route struct {
	// stretch is its length ÷ the geodesic.
	stretch float64
	path    []vertex
	// localMinima holds the nodes at which it could get no closer to its target.
	localMinima []vertex
}

// lostStretch stands for a route that does not arrive.
const lostStretch = 1000

// routes holds the routes of all flows on one layout.
type routes struct {
	network        *topology.Topology
	vertexOf       []vertex
	nodeOf         map[vertex]topology.NodeID
	neighbourhoods []geom.Neighbourhood // by node
	all            []route              // by flow

	mean, worst float64
	// excess is the sum of the amounts by which the stretches exceed the target for the worst route.
	excess float64
}

// sampleFlows keeps every near pair, as those have the worst stretch and are quick to route. It keeps a far pair
// with a probability that falls with distance.
func (s *search) sampleFlows() (flows []flow) {
	const wanted = 6000
	eachPair := func(visit func(a, b topology.NodeID, distance float64)) {
		for a := range topology.NodeID(len(s.fixed)) {
			for _, b := range s.Partners(a) {
				if s.connectable.Reaches(a, b) {
					distance := s.distance(s.fixed[a], s.fixed[b])
					visit(b, a, distance)
					if !s.IsOneWay {
						visit(a, b, distance)
					}
				}
			}
		}
	}
	near := float64(topology.NoLimit)
	probability := func(distance float64) float64 { return min(1, near/distance*near/distance) }
	for expected := math.Inf(1); expected > wanted; {
		near *= 0.8
		expected = 0
		eachPair(func(_, _ topology.NodeID, distance float64) { expected += probability(distance) })
	}
	eachPair(func(a, b topology.NodeID, distance float64) {
		if s.stream.Float64() >= probability(distance) {
			return
		}
		if geodesic := s.geodesics.between(a, b); !math.IsInf(geodesic, 1) {
			flows = append(flows, flow{s.fixed[a], s.fixed[b], geodesic, 1 / probability(distance)})
		}
	})
	return flows
}

// routeAll routes the flows on the current layout. It reuses each earlier route along which no neighbourhood has
// changed.
func (s *search) routeAll(flows []flow, earlier *routes) *routes {
	r := &routes{nodeOf: map[vertex]topology.NodeID{}, all: make([]route, len(flows))}
	r.network, r.vertexOf = s.buildNetwork()
	isSame := s.marks
	clear(isSame)
	for node, v := range r.vertexOf {
		n := r.network.Neighbourhood(r.network.Wiring, topology.NodeID(node))
		r.nodeOf[v] = topology.NodeID(node)
		r.neighbourhoods = append(r.neighbourhoods, n)
		if old, wasThere := earlier.nodeOf[v]; wasThere {
			before := earlier.neighbourhoods[old]
			isSame[v] = slices.Equal(n.Links, before.Links) && slices.Equal(n.Walls, before.Walls)
		}
	}
	router, weights := s.Router(r.network), 0.0
	for i, f := range flows {
		if earlier.all != nil && !slices.ContainsFunc(earlier.all[i].path, func(v vertex) bool { return !isSame[v] }) {
			r.all[i] = earlier.all[i]
		} else {
			r.all[i] = r.walk(router, f)
			s.work += hopWork * len(r.all[i].path)
		}
		stretch := r.all[i].stretch
		r.mean += float64(f.weight * stretch)
		r.worst = max(r.worst, stretch)
		r.excess += max(0, stretch-s.targetWorst())
		weights += f.weight
	}
	r.mean /= weights
	return r
}

// walk is in the inner loop of the search, so unlike atlas.Walk it does not encode the header at each hop.
func (r *routes) walk(router *routing.Router, f flow) route {
	at, exit, length := r.nodeOf[f.from], r.nodeOf[f.to], 0.0
	walked := route{path: make([]vertex, 0, 16)}
	if links, from, to := r.network.Links, at, exit; links.IsLeaf(from) || links.IsLeaf(to) {
		walked.path = append(walked.path, f.from, f.to) // their links decide the route too
		at, exit = atlas.EndsOf(links, from, to)
		if at == topology.NoNode {
			walked.stretch = lostStretch
			return walked
		}
		points := r.network.Points
		length = geom.Distance(points[from], points[at]) + geom.Distance(points[exit], points[to])
	}
	header := router.Start(r.neighbourhoods[at].At, r.neighbourhoods[exit].At, 0)
	for wasRecovering := false; ; {
		walked.path = append(walked.path, r.vertexOf[at])
		n := &r.neighbourhoods[at]
		decision := router.Decide(n, &header)
		if decision.Link == routing.Arrived {
			walked.stretch = length / f.geodesic
			return walked
		}
		if decision.Link < 0 {
			walked.stretch = lostStretch
			return walked
		}
		isRecovering := decision.Rule.Phase != routing.Progress
		if isRecovering && !wasRecovering {
			walked.localMinima = append(walked.localMinima, r.vertexOf[at])
		}
		length += geom.Distance(n.At, n.Links[decision.Link])
		at = r.network.Links.Of(at)[decision.Link]
		wasRecovering = isRecovering
	}
}
