package hello

import (
	"slices"
	"time"

	"thetanet/protocol"
)

// timerWatch is beyond the router's timers, which are the indexes of its links.
const timerWatch protocol.TimerID = 1 << 31

// leaf sends no hellos, so no node chooses it. It is given its forwarders on every graph, since it could not
// work out which of them lead anywhere. Its router masks one that misses a frame, and a hello unmasks it.
type leaf struct {
	config *Config
	env    protocol.Env
	router protocol.Protocol
	links  int
}

// NewLeaf puts a leaf's router on top of hellos. The router must unmask a link at the timer of that link's index.
func NewLeaf(config *Config, router protocol.Protocol) protocol.Protocol {
	return &leaf{config: config, router: router}
}

func (l *leaf) Boot(env protocol.Env) {
	l.env, l.links = env, len(env.Given().Neighbours)
	l.router.Boot(env)
	if l.links > 0 {
		env.TraceJoining()
		l.awaitHello()
	}
}

func (l *leaf) Originate(m protocol.Message) { l.router.Originate(m) }

func (l *leaf) Receive(f *protocol.Frame, reception protocol.Reception) {
	if f.Data != 0 {
		l.router.Receive(f, reception)
		return
	}
	link := slices.Index(l.env.Given().Neighbours, f.From)
	if link < 0 {
		return
	}
	l.router.Timer(protocol.TimerID(link))
	if link == l.firstInUse() {
		l.awaitHello()
	}
}

// firstInUse is the link by which messages come to the leaf.
func (l *leaf) firstInUse() int { return max(0, slices.Index(l.env.Given().Masked, false)) }

// awaitHello watches that link. A leaf that only reports need not, as it finds out when it sends.
func (l *leaf) awaitHello() {
	if l.config.ToLeaves {
		timeout := l.config.trickle().LongestGap(l.config.Doublings) + l.config.Interval
		l.env.SetTimer(timerWatch, timeout+time.Duration(l.env.Rand().Int64N(int64(l.config.Interval))))
	}
}

func (l *leaf) Timer(protocol.TimerID) {
	l.probe()
	l.awaitHello()
}

func (l *leaf) probe() {
	to := l.env.Given().Neighbours[l.firstInUse()]
	l.env.Send(&protocol.Frame{To: to, Header: l.config.encode(&message{kind: kindProbe})})
}

func (l *leaf) SendDone(f *protocol.Frame, status protocol.Status) {
	before := l.firstInUse()
	l.router.SendDone(f, status)
	if f.Data == 0 && l.firstInUse() > before {
		l.probe()
	}
}

// StateBytes implements protocol.Sized.
func (l *leaf) StateBytes() int {
	const place, timer, mask = 8, 4, 1
	return place + timer + l.links*(place+l.config.AddressBytes+mask)
}
