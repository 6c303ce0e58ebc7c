package placement

import (
	"cmp"
	"context"
	"slices"

	"thetanet/internal/base/random"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/routing"
	"thetanet/internal/topology"
)

// Pair is two nodes of the network without relays.
type Pair = topology.Link

// Demand is what the relays must achieve, as far as any can.
type Demand struct {
	// Terminals are the nodes to connect.
	Terminals []topology.NodeID
	// Sinks are those among them of which each other terminal must reach only one. With none, all must reach each other.
	Sinks []topology.NodeID
	// UsesAllPairs says that the algorithm takes any usable pair, whatever crosses it.
	UsesAllPairs bool
	// Survive asks that no single death part the other terminals.
	Survive bool
	// Detour bounds the shortest way over usable pairs ÷ the geodesic, unless it is 0.
	Detour float64
	// Partners gives the nodes that a node exchanges messages with, each pair under one of its ends.
	Partners func(topology.NodeID) []topology.NodeID
	// IsOneWay says that messages go only from those partners to that node.
	IsOneWay bool
	// Router, unless nil, sets up the router whose routes are to be kept short.
	Router func(*topology.Topology) *routing.Router
	Seed   uint64
	// IsOptional lets the search give up with ErrTooLarge, where even a first layout takes long.
	IsOptional bool
}

// search is one attempt to meet a demand: it builds a layout greedily, and then, many times,
// clears the relays from a small region and closes the gaps afresh.
type search struct {
	layout
	Demand
	stream random.Stream
	// isStopped reports whether the result is no longer wanted.
	isStopped func() bool

	isTerminal []bool
	parts      []int32
	// leastGroups and leastPieces are what a relay on every site would leave.
	leastGroups int
	leastPieces []int32
	// stubborn and faceGaps are what crossing links leave, and no relay has mended: in the dependable graph, and in the face graph.
	stubborn, faceGaps gaps

	watched   []watched
	isWatched map[Pair]bool
	unmet     []Unmet

	survey  *survey
	legs    legs
	ways    ways
	scratch []vertex
	marks   []bool // by vertex
}

// Place meets a demand with few relays. It tells progress the share that is done, and gives up when the context ends.
func (g *CandidateGraph) Place(ctx context.Context, demand Demand, progress func(done float64)) (Result, error) {
	s := newSearch(g, demand)
	s.isStopped = func() bool { return ctx.Err() != nil || demand.IsOptional && s.work > optionalWork }
	s.construct(func(done float64) { progress(done / 3) })
	if s.isStopped() {
		return Result{}, cmp.Or(ctx.Err(), ErrTooLarge)
	}
	isLarge := s.work > optionalWork
	s.isStopped = func() bool { return ctx.Err() != nil }
	s.rebuildRoundCuts()
	s.improve(func(done float64) { progress((1 + done) / 3) })
	s.straighten(func(done float64) { progress((2 + done) / 3) })
	network, vertexOf := s.built()
	left := s.gapsOf(s.faceGraph(network, vertexOf))
	return Result{
		Relays: s.places(), Network: network, Usable: s.usablePairs(network, vertexOf),
		Unmet: s.unmet, IsLarge: isLarge, gaps: left,
	}, ctx.Err()
}

func newSearch(g *CandidateGraph, demand Demand) *search {
	count := len(g.points)
	s := &search{
		layout: newLayout(g), Demand: demand, stream: random.New(demand.Seed, "placement"),
		isTerminal: make([]bool, count), parts: g.Parts(), isWatched: map[Pair]bool{},
		survey: newSurvey(count), legs: newLegs(count), ways: newWays(count), marks: make([]bool, count),
	}
	for _, node := range demand.Terminals {
		s.isTerminal[g.fixed[node]] = true
	}
	for _, node := range demand.Sinks {
		s.sinks = append(s.sinks, g.fixed[node])
	}
	slices.Sort(s.sinks)
	s.sinks = slices.Compact(s.sinks)
	if demand.Survive && !demand.UsesAllPairs {
		s.uncrossed = newUncrossed(g)
	}
	s.leastGroups = s.survey.findCuts(g.everything().joining(s.sinks), s.isTerminal)
	s.leastPieces = slices.Clone(s.survey.pieces)
	return s
}

func (s *search) pick(list []vertex) vertex { return list[s.stream.Below(int64(len(list)))] }

func (s *search) construct(progress func(done float64)) {
	const patience = 60
	s.connect(everywhere)
	s.audit(float64(2*s.stride), progress)
	s.reinforce(everywhere, patience)
	s.stubborn = s.gapsOf(s.dependable())
	s.prune(slices.Clone(s.relays))
	s.auditAll()
	s.faceGaps = s.mendCrossings(patience)
	s.stubborn = s.gapsOf(s.dependable())
}

// isMet checks the usable pairs and the watched detours, which is quick. It does not see the face graph or the other pairs.
func (s *search) isMet() bool {
	return !s.gapsOf(s.dependable()).isWorseThan(s.stubborn) && s.allHold()
}

// prune removes each of some relays that is not needed.
func (s *search) prune(relays []vertex) {
	random.Shuffle(&s.stream, relays)
	s.survey.findCuts(s.usable(), s.isTerminal)
	// A cut node stays one while others go.
	relays = slices.DeleteFunc(relays, func(v vertex) bool { return s.survey.isAnchored(v) && s.survey.pieces[v] > 1 })
	for _, relay := range relays {
		if s.isStopped() {
			return
		}
		s.remove(relay)
		if !s.isMet() {
			s.add(relay)
		}
	}
}

// move clears a small region and closes the gaps. It undoes that if it takes over so many more relays.
func (s *search) move(allowance int) {
	before := s.save()
	window := s.clearRegion().Grown(s.stride + s.stream.Below(2*s.stride))
	// Pruning often wins back a relay or two.
	const slack, patience = 2, 3
	most := len(before) + allowance
	isMended := s.connect(window) && len(s.relays) <= most+slack && s.shorten(window, most+slack) && s.reinforce(window, patience)
	if isMended {
		s.prune(s.relaysIn(window.Grown(s.stride)))
	}
	if !isMended || len(s.relays) > most {
		s.restore(before)
	}
}

// clearRegion removes the relays near a random one, and those that then lead nowhere. It gives the box that held them.
func (s *search) clearRegion() geom.Box {
	centre := s.points[s.pick(s.relays)]
	cleared := geom.Box{Min: centre, Max: centre}
	remove := func(relay vertex) {
		s.remove(relay)
		cleared = cleared.Union(geom.BoxAround(s.points[relay], 0))
	}
	for _, relay := range s.relaysIn(geom.BoxAround(centre, s.stream.Below(2*s.stride))) {
		remove(relay)
	}
	for limit := cleared.Grown(s.stream.Below(8 * s.stride)); ; {
		loose := slices.IndexFunc(s.relays, func(v vertex) bool { return len(s.near[v]) < 2 && limit.Holds(s.points[v]) })
		if loose < 0 {
			return cleared
		}
		remove(s.relays[loose])
	}
}

// confirm does the checks that a move leaves out, and mends what they find. It reports whether the layout is then sound.
func (s *search) confirm() bool {
	const patience = 2
	s.auditAll()
	return !s.mendCrossings(patience).isWorseThan(s.faceGaps)
}

// improve makes moves in batches, as confirming them costs as much as many.
func (s *search) improve(progress func(done float64)) {
	const movesEach, uphillOdds = 200, 50
	best, sound := s.save(), s.save()
	effort := s.newEffort(movesEach*len(s.relays), improveWork)
	batchSize := max(30, (len(s.fixed)+len(s.relays))/10)
	for len(best) > 0 && effort.share() < 1 && !s.isStopped() {
		for i := 0; i < batchSize && len(s.relays) > 0 && effort.next(); i++ {
			// A rare step uphill leads out of a layout that no single move improves.
			allowance := 0
			if len(s.relays) <= len(best) && s.stream.Below(uphillOdds) == 0 {
				allowance = 1
			}
			s.move(allowance)
		}
		if !s.confirm() || len(s.relays) > max(len(sound), len(best)+1) {
			s.restore(sound)
		}
		sound = s.save()
		if len(sound) <= len(best) {
			best = sound
		}
		effort.next()
		progress(effort.share())
	}
	s.restore(best)
}
