package rpl

import (
	"time"

	"thetanet/internal/routing/rpl/lowpan"
	"thetanet/internal/routing/trickle"
	"thetanet/protocol"
)

const (
	timerDIO protocol.TimerID = iota
	timerDIS
	timerHoldDown
	timerProbe
	timerUrgentProbe
	timerDAO
	timerRefresh
	timerExpiry
)

// disInterval is the mean time between the DISes of a node that has no parent.
const disInterval = time.Minute

// node is the protocol of one node.
type node struct {
	config
	env     protocol.Env
	address protocol.Address
	dios    trickle.Timer

	// dodag is the address of its root, and rank is infiniteRank while it has none.
	dodag  protocol.Address
	rank   int
	parent *neighbour
	isRoot bool
	// isLeaf is set if it joins and sends DAOs, but offers no route to others (section 8.5).
	isLeaf bool
	// dtsn changes when the node wants its children to send their DAOs again.
	dtsn uint8
	// advertised is the last DIO that it broadcast.
	advertised dio

	neighbours []*neighbour
	poorLinks  []poorLink
	suspects   []suspect
	floors     []rankFloor
	routes     routes
	daos       daoSender

	urgent urgentProbe
	// correcting is the neighbour for which a DIO is with the radio because of a rank error, or 0.
	correcting protocol.Address

	// holdDowns counts those since the last stable period, and lastHoldDown is when the last ends.
	holdDowns    int
	lastHoldDown time.Duration

	congestedUntil time.Duration

	hasJoined        bool
	isSolicitingSoon bool
	// isParentUnconfirmed is set from a change of parent until the new one has answered.
	isParentUnconfirmed bool
	mostRoutes          int

	// These are working space.
	wire, body [protocol.MaxHeader]byte
	frame      protocol.Frame
	note       hopNote
}

func (n *node) Boot(env protocol.Env) {
	n.env = env
	n.address = env.Address()
	n.isLeaf = env.Given().IsLeaf
	n.rank = infiniteRank
	n.dios = trickle.New(n.dio, env, timerDIO)
	// By starting at random, a node that has restarted asks its old children for the routes that it has lost.
	n.dtsn = uint8(env.Rand().IntN(circularRegion))
	n.daos.sequence, n.daos.pathSequence = firstSequence, firstSequence
	if env.IsSink() {
		n.becomeRoot()
	} else {
		env.SetTimer(timerDIS, n.firstDISDelay())
	}
	if n.probingInterval > 0 {
		env.SetTimer(timerProbe, n.jittered(n.probingInterval))
	}
}

// jittered gives a random time from half of a mean to one and a half.
func (n *node) jittered(mean time.Duration) time.Duration {
	return mean/2 + time.Duration(n.env.Rand().Int64N(int64(mean)))
}

func (n *node) isAttached() bool { return n.rank != infiniteRank }

func (n *node) isParent(address protocol.Address) bool {
	return n.parent != nil && n.parent.address == address
}

func (n *node) Receive(f *protocol.Frame, reception protocol.Reception) {
	if !lowpan.IsICMP(f.Header) {
		n.receiveDatagram(f)
		return
	}
	switch code, body := lowpan.ReadICMP(f.Header); code {
	case codeDIS:
		n.receiveDIS(f.From)
	case codeDIO:
		n.receiveDIO(f, readDIO(body), reception.RSSI)
	case codeDAO:
		n.receiveDAO(f.From, body)
	}
}

func (n *node) SendDone(f *protocol.Frame, status protocol.Status) {
	isControl := lowpan.IsICMP(f.Header)
	if isControl {
		n.noteCongestion(status)
	}
	if f.To == protocol.Broadcast {
		return
	}
	n.recordTransmission(f.To, status, f.Attempts)
	if !isControl {
		if status == protocol.NoAck {
			n.tryAnotherHop(f)
		}
	} else if code, body := lowpan.ReadICMP(f.Header); code == codeDAO {
		n.endDAO(f.To, body, status)
	}
}

func (n *node) Timer(id protocol.TimerID) {
	switch id {
	case timerDIO:
		n.advertise(n.dios.Fire())
	case timerDIS:
		n.solicit()
	case timerHoldDown:
		n.endHoldDown()
	case timerProbe:
		n.probeOne()
	case timerUrgentProbe:
		n.sendUrgentProbe()
	case timerDAO:
		n.sendDAO()
	case timerRefresh:
		n.announceAll()
	case timerExpiry:
		n.expireRoutes()
	}
}

func (n *node) sendControl(to protocol.Address, code byte, body []byte) {
	n.frame = protocol.Frame{To: to, Header: lowpan.AppendICMP(n.wire[:0], n.address, to, code, body)}
	n.env.Send(&n.frame)
}

// StateBytes implements protocol.Sized. It counts an address as on the air, and not as IPv6's 16 bytes.
func (n *node) StateBytes() int {
	const rank, etx, timer, sequence, rssi, counter, ownState = 2, 2, 4, 1, 1, 1, 44
	const link = 2*etx + rssi + 3*counter + timer
	address := n.AddressBytes
	return ownState + 2*address +
		len(n.neighbours)*(2*address+rank+sequence+link) +
		len(n.poorLinks)*(address+link) +
		n.routes.count*(2*address+sequence+timer) +
		len(n.floors)*(address+2*rank+timer) +
		(len(n.suspects)+n.daos.toWithdraw())*address
}
