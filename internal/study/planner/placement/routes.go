package placement

import (
	"math"
	"slices"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/routing"
	"thetanet/internal/topology"
)

// trip is a pair whose route is watched. It stands for weight pairs.
type trip struct {
	from, to         vertex
	geodesic, weight float64
}

// route is what the router does with a trip.
type route struct {
	// ratio is its length ÷ the geodesic.
	ratio float64
	path  []vertex
	// stuck holds the nodes at which it could not get nearer to its target.
	stuck []vertex
}

// lostRatio stands for a route that does not arrive.
const lostRatio = 1000

// routes are those of all trips on one layout.
type routes struct {
	network  *topology.Topology
	vertexOf []vertex
	nodeOf   map[vertex]topology.NodeID
	knows    []geom.Neighbourhood // by node
	all      []route              // by trip

	mean, worst float64
	// excess adds up how far the ratios are above the worst that is aimed at.
	excess float64
}

// sampleTrips keeps every near pair, as those have the worst ratios and the quickest routes, and ever fewer far ones.
func (s *search) sampleTrips() (trips []trip) {
	const wanted = 6000
	eachPair := func(visit func(a, b topology.NodeID, distance float64)) {
		for a := range topology.NodeID(len(s.fixed)) {
			for _, b := range s.Partners(a) {
				if s.parts[a] == s.parts[b] {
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
	chance := func(distance float64) float64 { return min(1, near/distance*near/distance) }
	for expected := math.Inf(1); expected > wanted; {
		near, expected = 0.8*near, 0
		eachPair(func(_, _ topology.NodeID, distance float64) { expected += chance(distance) })
	}
	eachPair(func(a, b topology.NodeID, distance float64) {
		if s.stream.Float64() >= chance(distance) {
			return
		}
		if geodesic := s.geodesics.between(a, b); !math.IsInf(geodesic, 1) {
			trips = append(trips, trip{s.fixed[a], s.fixed[b], geodesic, 1 / chance(distance)})
		}
	})
	return trips
}

// routeAll routes the trips on the layout as it is. It keeps each earlier route that meets no node whose neighbourhood has changed.
func (s *search) routeAll(trips []trip, earlier *routes) *routes {
	r := &routes{nodeOf: map[vertex]topology.NodeID{}, all: make([]route, len(trips))}
	r.network, r.vertexOf = s.built()
	isSame := s.marks
	clear(isSame)
	for node, v := range r.vertexOf {
		n := r.network.Neighbourhood(r.network.Wiring, topology.NodeID(node))
		r.nodeOf[v], r.knows = topology.NodeID(node), append(r.knows, n)
		if old, wasThere := earlier.nodeOf[v]; wasThere {
			isSame[v] = slices.Equal(n.Links, earlier.knows[old].Links) && slices.Equal(n.Walls, earlier.knows[old].Walls)
		}
	}
	router, weights := s.Router(r.network), 0.0
	for i, trip := range trips {
		if earlier.all != nil && !slices.ContainsFunc(earlier.all[i].path, func(v vertex) bool { return !isSame[v] }) {
			r.all[i] = earlier.all[i]
		} else {
			r.all[i] = r.walk(router, trip)
			s.work += hopWork * len(r.all[i].path)
		}
		ratio := r.all[i].ratio
		r.mean += float64(trip.weight * ratio)
		r.worst = max(r.worst, ratio)
		r.excess += max(0, ratio-s.worstAimedAt())
		weights += trip.weight
	}
	r.mean /= weights
	return r
}

func (r *routes) walk(router *routing.Router, trip trip) route {
	at, length := r.nodeOf[trip.from], 0.0
	header := router.Start(r.knows[at].At, r.knows[r.nodeOf[trip.to]].At, 0)
	walked := route{path: make([]vertex, 0, 16)}
	for wasRecovering := false; ; {
		walked.path = append(walked.path, r.vertexOf[at])
		n := &r.knows[at]
		decision := router.Decide(n, &header)
		if decision.Link == routing.Arrived {
			walked.ratio = length / trip.geodesic
			return walked
		}
		if decision.Link < 0 {
			walked.ratio = lostRatio
			return walked
		}
		isRecovering := decision.Rule.Phase != routing.Progress
		if isRecovering && !wasRecovering {
			walked.stuck = append(walked.stuck, r.vertexOf[at])
		}
		length += geom.Distance(n.At, n.Links[decision.Link])
		at, wasRecovering = r.network.Links.Of(at)[decision.Link], isRecovering
	}
}
