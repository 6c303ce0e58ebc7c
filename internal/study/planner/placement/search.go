package placement

import (
	"cmp"
	"slices"

	"thetanet/internal/base/lists"
	"thetanet/internal/base/random"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/topology"
)

// search is one attempt to meet a demand. It builds a layout greedily, and then improves it by large
// neighbourhood search: each move removes the relays from a small region and repairs the layout.
type search struct {
	layout
	Demand
	stream random.Stream
	// isStopped reports whether the result is no longer wanted.
	isStopped func() bool

	isTerminal []bool
	// connectable says which nodes some choice of relays connects.
	connectable topology.Reachability
	// minComponents and minFragments are what a relay on every site would leave.
	minComponents int
	minFragments  []int32
	// baselineGaps and faceGaps remain because links cross, in the proxy graph and the face graph.
	// No added relay has closed them, so a move only has to avoid making them worse.
	baselineGaps, faceGaps gaps

	watched   []watchedPair
	isWatched map[Pair]bool
	unmet     []Unmet
	// stranded counts the excess components that the separation leaves, and crowded the pairs over their bounds.
	stranded, crowded int

	connectivity *connectivity
	legs         legs
	paths        pathSearch
	scratch      []vertex
	marks        []bool // by vertex
}

func newSearch(g *CandidateGraph, demand Demand) *search {
	count := len(g.points)
	s := &search{
		layout: newLayout(g), Demand: demand, stream: random.New(demand.Seed, "placement"),
		isTerminal: make([]bool, count), connectable: g.Reachability(), isWatched: map[Pair]bool{},
		connectivity: newConnectivity(count), legs: newLegs(count), paths: newPathSearch(count),
		marks: make([]bool, count),
	}
	for _, node := range demand.Terminals {
		s.isTerminal[g.fixed[node]] = true
	}
	s.sinks = lists.Map(demand.Sinks, func(node topology.NodeID) vertex { return g.fixed[node] })
	slices.Sort(s.sinks)
	s.sinks = slices.Compact(s.sinks)
	s.crowding = newCrowding(g, demand.Separation)
	if demand.Survive && !demand.UsesAllPairs {
		s.uncrossed = newUncrossed(g)
	}
	s.connectivity.leaves = newLeafRules(g, s.sinks)
	s.minComponents = s.connectivity.findCutNodes(g.withAllSites().withClique(s.sinks), s.isTerminal)
	s.minFragments = slices.Clone(s.connectivity.fragments)
	if leaves := s.connectivity.leaves; leaves != nil {
		leaves.region = slices.Clone(s.connectivity.component)
		if demand.Survive && !demand.UsesAllPairs {
			leaves.firstChoice = s.nearestOf
		}
	}
	return s
}

func (s *search) nearestOf(from vertex, others []vertex) vertex {
	byDistance := func(a, b vertex) int { return cmp.Compare(s.distance(from, a), s.distance(from, b)) }
	return slices.MinFunc(others, byDistance)
}

func (s *search) pick(list []vertex) vertex { return list[s.stream.Below(int64(len(list)))] }

func (s *search) construct(progress func(done float64)) {
	const patience = 60
	s.connectWhatFits()
	s.audit(float64(2*s.hopLength), progress)
	s.biconnect(everywhere, patience)
	s.baselineGaps = s.gapsOf(s.proxyGraph())
	s.prune(slices.Clone(s.relays))
	s.auditAll()
	s.faceGaps = s.closeFaceGaps(patience)
	s.baselineGaps = s.gapsOf(s.proxyGraph())
}

// isMet is a quick check of the usable pairs and the watched detours. It ignores the face graph and other pairs.
func (s *search) isMet() bool {
	return !s.gapsOf(s.proxyGraph()).isWorseThan(s.baselineGaps) && s.allWithinLimits()
}

// prune removes those of some relays that are not needed.
func (s *search) prune(relays []vertex) {
	random.Shuffle(&s.stream, relays)
	s.connectivity.findCutNodes(s.usable(), s.isTerminal)
	// A cut node remains one when other relays are removed, so it need not be tried.
	isCutNode := func(v vertex) bool { return s.connectivity.reachesTerminal(v) && s.connectivity.fragments[v] > 1 }
	for _, relay := range slices.DeleteFunc(relays, isCutNode) {
		if s.isStopped() {
			return
		}
		s.remove(relay)
		if !s.isMet() {
			s.add(relay)
		}
	}
}

// move clears a small region and repairs the layout. It undoes that if it adds more relays than the allowance.
func (s *search) move(allowance int) {
	before := s.save()
	window := s.clearRegion().Grown(s.hopLength + s.stream.Below(2*s.hopLength))
	// Pruning often wins back a relay or two.
	const slack, patience = 2, 3
	most := len(before) + allowance
	isConnected := s.connect(window) && len(s.relays) <= most+slack
	isRepaired := isConnected && s.enforceDetours(window, most+slack) && s.biconnect(window, patience)
	if isRepaired {
		s.prune(s.relaysIn(window.Grown(s.hopLength)))
	}
	if !isRepaired || len(s.relays) > most {
		s.restore(before)
	}
}

// clearRegion removes the relays near a random one, and the dead ends that this leaves. It returns their box.
func (s *search) clearRegion() geom.Box {
	centre := s.points[s.pick(s.relays)]
	cleared := geom.Box{Min: centre, Max: centre}
	remove := func(relay vertex) {
		s.remove(relay)
		cleared = cleared.Union(geom.BoxAround(s.points[relay], 0))
	}
	for _, relay := range s.relaysIn(geom.BoxAround(centre, s.stream.Below(2*s.hopLength))) {
		remove(relay)
	}
	limit := cleared.Grown(s.stream.Below(8 * s.hopLength))
	isDeadEnd := func(v vertex) bool { return len(s.adjacent[v]) < 2 && limit.Holds(s.points[v]) }
	for {
		deadEnd := slices.IndexFunc(s.relays, isDeadEnd)
		if deadEnd < 0 {
			return cleared
		}
		remove(s.relays[deadEnd])
	}
}

// verify makes the checks that a move skips, and repairs what they find. It reports whether that succeeded.
func (s *search) verify() bool {
	const patience = 2
	s.auditAll()
	return !s.closeFaceGaps(patience).isWorseThan(s.faceGaps) && !s.crowdsMorePairs()
}

// improve makes moves in batches, because verifying a layout costs as much as many moves.
func (s *search) improve(progress func(done float64)) {
	const movesEach, uphillOdds = 200, 50
	best, verified := s.save(), s.save()
	budget := s.newBudget(movesEach*len(s.relays), improveWork)
	batchSize := max(30, (len(s.fixed)+len(s.relays))/10)
	for len(best) > 0 && budget.spent() < 1 && !s.isStopped() {
		for i := 0; i < batchSize && len(s.relays) > 0 && budget.next(); i++ {
			// A rare uphill step escapes from a local minimum.
			allowance := 0
			if len(s.relays) <= len(best) && s.stream.Below(uphillOdds) == 0 {
				allowance = 1
			}
			s.move(allowance)
		}
		if !s.verify() || len(s.relays) > max(len(verified), len(best)+1) {
			s.restore(verified)
			s.crowdedPairs()
		}
		verified = s.save()
		if len(verified) <= len(best) {
			best = verified
		}
		budget.next()
		progress(budget.spent())
	}
	s.restore(best)
}
