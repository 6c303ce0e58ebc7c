package routing

import (
	"slices"
	"sync"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/routing/rpl"
	"thetanet/protocol"
)

// Algorithm is a value of routing.algorithm, with all that is known of it before there is a network.
type Algorithm struct {
	Name string
	// Own describes one that keeps to the public contract alone: a user's, or a built-in protocol. Else it is zero.
	Own protocol.Algorithm
	// NeedsCones is set if it steers by the cones of a Θ6 graph.
	NeedsCones bool
	// Headerless is set if a frame's receiver is always its destination.
	Headerless bool
	// Planarises is set if it reads routing.planarisation and routing.mutual_witness.
	Planarises bool
	// NeedsGivenLinks is set if its tables are worked out from the links before deployment.
	NeedsGivenLinks bool

	design  func(Config) Design
	promise func(Config) Promise
	isUsers bool
}

// IsProtocol reports whether nodes run an instance of their own, with state, and not a router.
func (a *Algorithm) IsProtocol() bool { return a.Own.Protocol != nil }

// Promise is what an algorithm guarantees on one network.
type Promise struct {
	protocol.Guarantees
	// Geodesic says that Stretch also bounds every route against its geodesic.
	Geodesic bool
	// These, where they are given, say why something is not promised.
	NoStretch, NoDelivery, NoGeodesic string
	// StretchText words a bound that differs between pairs, and DeliveryText any condition.
	StretchText, DeliveryText string

	pairBound func(s, t geom.Point) float64
}

// BoundFor gives the stretch that is promised to a pair in sight, or 0.
func (p *Promise) BoundFor(s, t geom.Point) float64 {
	if p.pairBound != nil {
		return p.pairBound(s, t)
	}
	return p.Stretch
}

var algorithms = struct {
	sync.RWMutex
	all []*Algorithm
}{all: []*Algorithm{
	{Name: "competitive-face", design: competitiveFace, promise: competitiveFacePromise, NeedsCones: true},
	{Name: "competitive", design: competitive, promise: paperPromise, NeedsCones: true},
	{Name: "waypoint", design: waypoint, promise: waypointPromise, NeedsCones: true},
	{Name: "greedy", design: greedy},
	{Name: "theta", design: theta, NeedsCones: true},
	{Name: "gpsr", design: gpsr, promise: gpsrPromise, Planarises: true},
	{Name: "shortest", design: shortest, promise: deliveryPromise, NeedsGivenLinks: true},
	{Name: "flood", design: flood, promise: floodPromise},
	{Name: "direct", design: direct, Headerless: true},
	fromContract(rpl.Algorithm),
}}

// All lists the algorithms: the built-in ones, and then those registered.
func All() []*Algorithm {
	algorithms.RLock()
	defer algorithms.RUnlock()
	return slices.Clone(algorithms.all)
}

// Names lists their names.
func Names() (names []string) {
	for _, algorithm := range All() {
		names = append(names, algorithm.Name)
	}
	return names
}

// Find gives nil for a name that it does not know.
func Find(name string) *Algorithm {
	algorithms.RLock()
	defer algorithms.RUnlock()
	if at := indexOf(name); at >= 0 {
		return algorithms.all[at]
	}
	return nil
}

func indexOf(name string) int {
	return slices.IndexFunc(algorithms.all, func(a *Algorithm) bool { return a.Name == name })
}

func fromContract(own protocol.Algorithm) *Algorithm {
	algorithm := &Algorithm{Name: own.Name, Own: own, NeedsCones: own.NeedsCones}
	algorithm.design = func(config Config) Design { return usersDesign(own, config) }
	if own.Guarantees != nil {
		algorithm.promise = func(config Config) Promise { return Promise{Guarantees: own.Guarantees(config.Config)} }
	}
	return algorithm
}

// Register adds a user's algorithm. It replaces any of the same name, so that a later built-in one breaks no program.
func Register(own protocol.Algorithm) error {
	if err := checkAlgorithm(own); err != nil {
		return err
	}
	algorithm := fromContract(own)
	algorithm.isUsers = true
	algorithms.Lock()
	defer algorithms.Unlock()
	if at := indexOf(own.Name); at >= 0 {
		algorithms.all[at] = algorithm
	} else {
		algorithms.all = append(algorithms.all, algorithm)
	}
	return nil
}
