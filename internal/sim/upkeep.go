package sim

import (
	"slices"

	"thetanet/internal/node"
	"thetanet/internal/node/forwarding"
	"thetanet/internal/node/hello"
	"thetanet/internal/radio"
	"thetanet/internal/scheduler"
	"thetanet/internal/topology"
)

// upkeep is what the world sees of the nodes' own work on their links: what they hold, when they join, and their state.
type upkeep struct {
	// hellos is nil unless they keep the routers' tables.
	hellos             *hello.Config
	startsWithoutLinks bool
	// held is nil unless nodes keep their own links. It has those that each traced last.
	held [][]topology.NodeID

	hasJoinings bool
	// isDisturbed is set once a node has gone down or come up since the start.
	isDisturbed bool

	// sendsControl is set where nodes can send frames with no message. Their state then changes during the run.
	sendsControl bool
	largest      topology.NodeID
	stateBytes   int
}

func (s *Sim) startUpkeep(site *radio.Site) {
	asked, u := s.Scenario, &s.upkeep
	if asked.SendsHellos() {
		u.hellos = &hello.Config{
			Config: s.Router.Config.Config, Interval: asked.Topology.Hello.Interval, Doublings: asked.Topology.Hello.Doublings,
			ForgetAfter: asked.Failures.ForgetAfter, ForgetFor: asked.Failures.ForgetFor,
		}
		u.hellos.Range = s.Topology.Grid.WholeSteps(asked.Topology.Range)
	}
	u.startsWithoutLinks = asked.StartsWithoutLinks()
	u.sendsControl = s.Router.IsProtocol() || u.hellos != nil
	if !u.sendsControl && s.Router.TakesOnePath() && s.Router.Needs == "" {
		s.measureTables()
	}
	if asked.KeepsOwnLinks() {
		u.held = make([][]topology.NodeID, len(s.nodes))
		for id := range topology.NodeID(len(s.nodes)) {
			u.held[id], s.states[id].isAltered = s.linksAtBoot(id), u.startsWithoutLinks
		}
	}
	if s.needsCoverage() {
		s.coverage = newCoverage(s.Topology, asked.Topology.Range)
		site.Reaches, site.Audience = s.coverage.reaches, s.coverage.audience
	}
}

// measureTables gives the state of a 1-local router's nodes, most of which may never boot.
func (s *Sim) measureTables() {
	t := s.Topology
	constraints := t.Constraints(t.Wiring)
	for id, corner := range t.Points.IndexesIn(constraints.Corners) {
		links, walls := len(t.Links.Of(topology.NodeID(id))), len(constraints.Star(corner))
		s.upkeep.noteState(topology.NodeID(id), forwarding.TableBytes(links, walls, s.Router.Config.AddressBytes))
	}
}

func (u *upkeep) noteState(id topology.NodeID, bytes int) {
	if bytes > u.stateBytes {
		u.largest, u.stateBytes = id, bytes
	}
}

// LargestState gives the most bytes that a node has held for routing, or 0 if that is not known.
func (s *Sim) LargestState() (node topology.NodeID, bytes int) {
	return s.upkeep.largest, s.upkeep.stateBytes
}

// ControlJoules is the energy of the control frames so far.
func (s *Sim) ControlJoules() float64 { return s.medium.ControlJoules() }

func (s *Sim) linksAtBoot(id topology.NodeID) []topology.NodeID {
	if s.upkeep.startsWithoutLinks {
		return nil
	}
	return s.Atlas.Links().Of(id)
}

func (s *Sim) notePowerChange(id topology.NodeID) {
	s.upkeep.isDisturbed = s.clock.Now() > 0
	if s.coverage != nil {
		s.coverage.follow(id, func(node topology.NodeID) bool { return !s.states[node].isDown() })
	}
}

func (s *Sim) traceOwnLinks(id topology.NodeID, links node.Links) {
	var neighbours []topology.NodeID
	if s.upkeep.startsWithoutLinks {
		for _, address := range links.Neighbours {
			neighbour, found := s.addresses.Find(uint64(address))
			if found && neighbour != id && !slices.Contains(neighbours, neighbour) {
				neighbours = append(neighbours, neighbour)
			}
		}
	} else {
		for _, neighbour := range s.Atlas.Links().Of(id) {
			if slices.Contains(links.Neighbours, s.addressOf(s.Topology.FirstRadio(id, neighbour))) {
				neighbours = append(neighbours, neighbour)
			}
		}
	}
	if len(neighbours) < len(links.Neighbours) {
		s.blame(id, "it traced a link twice, or one that it cannot have")
	}
	s.noteLinks(id, neighbours, links.Reason, false)
}

// LearntLinks gives each link that a node which is up holds, once. A is an end that holds it.
func (s *Sim) LearntLinks() (links []topology.Link) {
	holds := func(node, other topology.NodeID) bool {
		return !s.states[node].isDown() && slices.Contains(s.upkeep.held[node], other)
	}
	for a := range topology.NodeID(len(s.upkeep.held)) {
		for _, b := range s.upkeep.held[a] {
			if !s.states[a].isDown() && (a < b || !holds(b, a)) {
				links = append(links, topology.Link{A: a, B: b})
			}
		}
	}
	return links
}

// noteJoining leaves out of the time to form what may be the mending of a failure.
func (s *Sim) noteJoining(id topology.NodeID) {
	state := &s.states[id]
	if state.life == 0 && (!state.hasJoined || !s.upkeep.isDisturbed) {
		s.totals.FormedAt = s.clock.Now()
	}
	state.hasJoined, s.upkeep.hasJoinings = true, true
}

// Formation is how the nodes have joined the network.
type Formation struct {
	// At is the time of the last step by which one did.
	At scheduler.Time
	// Unjoined counts the nodes that are up, and never have.
	Unjoined int
	// IsFormed is set if at least half of the nodes have. Sinks do not count, as a root joins by booting.
	IsFormed bool
}

// Formation reports false for an algorithm whose nodes do not say when they join.
func (s *Sim) Formation() (f Formation, isTraced bool) {
	if !s.upkeep.hasJoinings && s.upkeep.hellos == nil {
		return f, false
	}
	f.At = s.totals.FormedAt
	joined, missing := 0, 0
	for id := range topology.NodeID(len(s.states)) {
		state := &s.states[id]
		if !state.hasJoined && !state.isDown() {
			f.Unjoined++
		}
		switch {
		case slices.Contains(s.sinks, id):
		case state.hasJoined:
			joined++
		default:
			missing++
		}
	}
	f.IsFormed = joined >= missing
	return f, true
}
