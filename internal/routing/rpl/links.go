package rpl

import (
	"slices"
	"time"

	"thetanet/protocol"
)

// A link's ETX is guessed from its RSSI, and then measured by each frame that asks for an ACK.

// neighbour is a candidate for parent.
type neighbour struct {
	address protocol.Address
	// dio is the last that was heard from it.
	dio
	etx, guess int
	// samples counts the frames that have measured the link, and sampledAt is the time of the last.
	samples   int
	sampledAt time.Duration
	isProbed  bool
}

// suspect is a parent or a child that has left frames unanswered.
type suspect struct {
	address protocol.Address
	misses  int
}

// The moving average is that of Contiki-NG's link-stats.
const (
	percentOfSample, percentOfEarlySample = 10, 25
	earlySamples                          = 4
	noAckPenalty                          = 12
	freshFor                              = 10 * time.Minute
)

// mostMisses is IPv6's MAX_UNICAST_SOLICIT: the unanswered frames in a row that make a neighbour unreachable.
const mostMisses = 3

// guessETX rises from 1 to 2 over the last 3 dB above a good signal, and steeply below that.
func (c *config) guessETX(rssi float64) int {
	const margin, perDecibelBelow = 3, 2
	short := c.GoodRSSI - rssi
	etx := 1 + max(0, min(short+margin, margin))/margin + float64(perDecibelBelow*max(0, short))
	return min(int(etx*oneETX), c.maxLinkETX)
}

func (n *node) isFresh(other *neighbour) bool {
	return other.samples > 0 && n.env.Now()-other.sampledAt < freshFor
}

// measure takes the end of any frame for one receiver.
func (n *node) measure(to protocol.Address, status protocol.Status, attempts int) {
	receiver := n.find(to)
	if receiver != nil {
		receiver.isProbed = false
	}
	switch status {
	case protocol.Sent:
		n.clear(to)
		n.sample(receiver, attempts, true)
	case protocol.NoAck:
		n.sample(receiver, attempts+noAckPenalty, false)
		n.suspect(to, receiver)
	default:
		return // a busy channel or a full queue says nothing of the link
	}
	if receiver != nil {
		n.chooseParent()
	}
}

func (n *node) sample(other *neighbour, attempts int, isAnswered bool) {
	if other == nil {
		return
	}
	percent := percentOfSample
	if other.samples < earlySamples || !n.isFresh(other) {
		percent = percentOfEarlySample
	}
	// A link that was given up and answers again starts afresh.
	if isAnswered && other.etx > n.maxLinkETX {
		other.etx, other.samples = other.guess, 0
	}
	other.etx = (other.etx*(100-percent) + attempts*oneETX*percent) / 100
	other.samples++
	other.sampledAt = n.env.Now()
}

func (n *node) missesOf(address protocol.Address) int {
	if at := slices.IndexFunc(n.suspects, func(s suspect) bool { return s.address == address }); at >= 0 {
		return n.suspects[at].misses
	}
	return 0
}

func (n *node) clear(address protocol.Address) {
	n.suspects = slices.DeleteFunc(n.suspects, func(s suspect) bool { return s.address == address })
}

// suspect probes a parent or a child until it answers, or proves unreachable. The receiver is nil unless it is in the table.
func (n *node) suspect(address protocol.Address, receiver *neighbour) {
	misses := 1 + n.missesOf(address)
	n.clear(address)
	switch {
	case misses == 1 && !n.isParent(address) && !n.routes.leadThrough(address):
	case misses < mostMisses:
		n.suspects = append(n.suspects, suspect{address, misses})
		n.sendDIO(address)
	default:
		if receiver != nil {
			receiver.rank, receiver.etx = infiniteRank, n.maxLinkETX+1
		}
		n.loseChild(address)
	}
}

// probe measures a link with a DIO for that neighbour alone.
func (n *node) probe(other *neighbour) {
	if !other.isProbed {
		other.isProbed = true
		n.sendDIO(other.address)
	}
}

// isWorthProbing reports whether a neighbour would be chosen, if its link were as good as its signal suggests.
func (n *node) isWorthProbing(other *neighbour) bool {
	hoped := *other
	hoped.etx = other.guess
	if other.etx <= other.guess || !n.isCandidate(&hoped) {
		return false
	}
	return n.parent == nil || n.isBetter(&hoped, n.parent, n.switchThreshold)
}

// probeOne keeps the parent's estimate fresh, or else gives the neighbour that has waited longest another chance.
func (n *node) probeOne() {
	n.env.SetTimer(timerProbe, n.around(n.probingInterval))
	if n.parent != nil && (!n.isFresh(n.parent) || n.parent.samples < earlySamples) {
		n.probe(n.parent)
		return
	}
	var oldest *neighbour
	for _, other := range n.neighbours {
		isDue := n.parent == nil || !n.isFresh(other)
		if isDue && (oldest == nil || other.sampledAt < oldest.sampledAt) && n.isWorthProbing(other) {
			oldest = other
		}
	}
	if oldest != nil {
		n.probe(oldest)
	}
}
