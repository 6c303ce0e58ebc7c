// Package node owns one node's state machine, and the goroutine that runs it. A
// node holds its own copy of its neighbourhood. It knows no topology, no clock
// and no other node's state.
package node

import (
	"slices"

	"thetanet/internal/geom"
	"thetanet/internal/radio"
	"thetanet/internal/routing"
)

// Peer is how a node reaches one of its neighbours.
type Peer struct {
	Node radio.ID
	// Radio is the neighbour itself, or the first repeater on the way to it.
	Radio radio.ID
}

// Knowledge is all that a node is told about its surroundings.
type Knowledge struct {
	geom.Neighbourhood
	// Peers holds one entry for each link. A repeater has the two radios beside it, and no links.
	Peers      []Peer
	IsRepeater bool
}

// Firmware is what all the nodes of a run share, and none changes.
type Firmware struct {
	Router *routing.Router
	// ForgetAfter is the number of unanswered frames in a row after which a link is given up.
	ForgetAfter int
}

// Stimulus is what has happened to a node.
type Stimulus uint8

// The stimuli.
const (
	Message    Stimulus = iota // it has a message, from Peer.Radio or its own
	Answered                   // Peer has acknowledged a frame
	Unanswered                 // Peer has not
	Retry                      // it is time to try a forgotten Peer again
	Relink                     // a repair has given it new Knowledge
)

// The decisions to discard a flooded message.
const (
	Duplicate = routing.Direct - 1 - iota // the node has seen it
	TooOld                                // the node can no longer tell
)

// Exchange carries a stimulus into a node, and its reaction out.
type Exchange struct {
	Stimulus Stimulus
	// Peer comes in as the stimulus says, and goes out as the link chosen for a message.
	Peer      Peer
	Header    routing.Header
	Knowledge *Knowledge
	Decision  routing.Decision
	// LinksChanged is set when the node has forgotten a link or taken one back.
	LinksChanged bool
}

// Machine is a node with no goroutine.
type Machine struct {
	firmware *Firmware
	known    Knowledge
	doubts   *doubts
	seen     *routing.Seen
}

// doubts is what a node has learnt from missing ACKs.
type doubts struct {
	planned Knowledge
	misses  map[Peer]int
}

// Handle reacts to one stimulus.
func (m *Machine) Handle(x *Exchange) {
	switch x.Stimulus {
	case Message:
		m.route(x)
	case Relink:
		m.known, m.doubts = *x.Knowledge, nil
	case Answered, Retry, Unanswered:
		m.reconsider(x)
	}
}

func (m *Machine) route(x *Exchange) {
	router := m.firmware.Router
	switch {
	case router.Floods && m.discards(x):
	case router.Floods && m.known.IsRepeater:
		x.Decision = routing.Decision{Link: routing.Broadcast, Rule: routing.RuleRepeat}
	case m.known.IsRepeater:
		x.Decision = routing.Decision{Link: 0, Rule: routing.RuleRepeat}
		if m.known.Peers[0].Radio == x.Peer.Radio {
			x.Decision.Link = 1
		}
	default:
		x.Decision = router.Decide(&m.known.Neighbourhood, &x.Header)
	}
	if x.Decision.Link >= 0 {
		x.Peer = m.known.Peers[x.Decision.Link]
	}
}

func (m *Machine) discards(x *Exchange) bool {
	if m.seen == nil {
		m.seen = new(routing.Seen)
	}
	isNew, isTooOld := m.seen.Record(&x.Header)
	if x.Decision = (routing.Decision{Link: Duplicate}); isTooOld {
		x.Decision.Link = TooOld
	}
	return !isNew
}

// reconsider counts a peer's misses, and keeps the links that have too few to be given up.
func (m *Machine) reconsider(x *Exchange) {
	if m.doubts == nil {
		m.doubts = &doubts{planned: m.known, misses: map[Peer]int{}}
	}
	misses, planned := m.doubts.misses, &m.doubts.planned
	if x.Stimulus != Unanswered {
		delete(misses, x.Peer)
	} else if len(m.known.Peers) > 1 && slices.Contains(m.known.Peers, x.Peer) {
		// A node has nothing to gain by giving up its last link.
		misses[x.Peer]++
	}
	before := len(m.known.Peers)
	m.known.Links, m.known.Peers = nil, nil
	for i, peer := range planned.Peers {
		if misses[peer] < m.firmware.ForgetAfter {
			m.known.Links, m.known.Peers = append(m.known.Links, planned.Links[i]), append(m.known.Peers, peer)
		}
	}
	x.LinksChanged = len(m.known.Peers) != before
	if len(misses) == 0 {
		m.doubts = nil
	}
}

// HasDoubts reports whether an acknowledgement would change anything.
func (m *Machine) HasDoubts() bool { return m.doubts != nil }

// Peers gives the neighbours that the node routes by now, for observers.
func (m *Machine) Peers() []Peer { return m.known.Peers }
