package sim

import (
	"slices"

	"thetanet/internal/radio"
	"thetanet/internal/routing"
	"thetanet/internal/scheduler"
	"thetanet/internal/topology"
	"thetanet/protocol"
)

// contract holds an untrusted protocol to the limits that the built-in stacks keep by themselves.
// It ends the run at the first violation. For a trusted stack it checks nothing.
type contract struct {
	isEnforced bool
	router     *routing.Router
	nodes      int
	// maxControlHeader is the most bytes that fit in a frame with no payload, and maxDataHeader in one with a message.
	maxControlHeader, maxDataHeader int

	// turns counts those of one instant, since a message last started.
	turns   int
	instant scheduler.Time
	header  [radio.MaxHeader]byte
}

func newContract(p *Setup) *contract {
	nodes := p.Topology.Size()
	maxHeader := func(payload int) int { return min(protocol.MaxHeader, p.Scenario.Radio.MaxPayload(payload, nodes)) }
	return &contract{
		isEnforced: p.stack.isUntrusted, router: p.Router, nodes: nodes,
		maxControlHeader: maxHeader(0), maxDataHeader: maxHeader(p.Scenario.Traffic.Payload),
	}
}

// checkRule makes sure that the log can explain a rule.
func (c *contract) checkRule(id topology.NodeID, rule *protocol.Rule) {
	if c.isEnforced && rule != nil && !slices.Contains(c.router.Spec.Rules, rule) {
		blame(id, "its rule %q is not among the algorithm's Rules", rule.Name)
	}
}

func (c *contract) checkFrame(id topology.NodeID, f *protocol.Frame) {
	if !c.isEnforced {
		return
	}
	c.checkRule(id, f.Rule)
	hasData, maxHeader := f.Data != 0, c.maxControlHeader
	if hasData {
		maxHeader = c.maxDataHeader
	}
	switch {
	case hasData && len(f.Header) > c.router.Size():
		blame(id, "it put a header of %d bytes before a message's data, and the algorithm's HeaderBytes is %d",
			len(f.Header), c.router.Size())
	case len(f.Header) > maxHeader:
		blame(id, "it sent a header of %d bytes, and the most that fits in a frame is %d", len(f.Header), maxHeader)
	case len(f.Memo) > protocol.MaxMemo:
		blame(id, "it sent a memo of %d bytes, and the limit is %d", len(f.Memo), protocol.MaxMemo)
	}
}

func (c *contract) isAtHopLimit(path *pathStats) bool {
	return c.isEnforced && uint64(path.hops) >= c.router.Config.HopLimit
}

// checkTimePasses ends a run in which timers or refused frames trigger each other with no delay.
// Each node and each queued frame may account for a few turns in one instant.
func (c *contract) checkTimePasses(id topology.NodeID, now scheduler.Time, queuedFrames int) {
	const spare, forEachNode = 100_000, 16
	if now != c.instant {
		c.instant, c.turns = now, 0
	}
	c.turns++
	if c.isEnforced && c.turns > spare+forEachNode*c.nodes+queuedFrames {
		blame(id, "time has stood still for %d calls; set no timer again with a delay of 0, "+
			"and send no frame again at once after QueueFull", c.turns)
	}
}

// noteNewMessage restarts the count of turns, as any number of messages may start in one instant.
func (c *contract) noteNewMessage() { c.turns = 0 }

// headerOf returns a frame's header for a node to read. An untrusted node gets a copy, so that
// it cannot change what the next receiver hears.
func (c *contract) headerOf(f *radio.Frame) []byte {
	if !c.isEnforced {
		return f.Header[:f.HeaderSize]
	}
	size := copy(c.header[:], f.Header[:f.HeaderSize])
	return c.header[:size:size]
}
