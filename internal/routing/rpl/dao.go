package rpl

import (
	"slices"
	"time"

	"thetanet/protocol"
)

// A node tells its parent of itself and of every target that it has a route to (section 9). It sends one DAO at a
// time, and takes the link layer's ACK for a DAO-ACK. What a DAO says of a target is decided only as it is sent.

const (
	// daoDelay is the RFC's DEFAULT_DAO_DELAY, in which targets gather.
	daoDelay = time.Second
	// daoSpacing leaves the channel to others between full DAOs.
	daoSpacing = daoDelay / 16
	// daoRetryDelay follows a DAO that did not get through.
	daoRetryDelay = 5 * time.Second
	// withdrawalDelay keeps the old routes working while the new ones spread.
	withdrawalDelay = 10 * time.Second
)

type daoSender struct {
	sequence, pathSequence uint8
	// waiting holds the targets of which the parent has yet to be told.
	waiting   []protocol.Address
	isWaiting map[protocol.Address]bool
	// withdrawals are in the order of their times.
	withdrawals []withdrawal
	// dueAt is when timerDAO fires, or 0. isSending is set while a DAO is with the radio.
	dueAt     time.Duration
	isSending bool
}

// withdrawal is the No-Paths that an earlier parent is owed.
type withdrawal struct {
	parent  protocol.Address
	targets []protocol.Address
	due     time.Duration
	misses  int
}

func (d *daoSender) withdrawalTo(parent protocol.Address) *withdrawal {
	if at := slices.IndexFunc(d.withdrawals, func(w withdrawal) bool { return w.parent == parent }); at >= 0 {
		return &d.withdrawals[at]
	}
	return nil
}

func (d *daoSender) toWithdraw() (targets int) {
	for _, w := range d.withdrawals {
		targets += len(w.targets)
	}
	return targets
}

// announce has the parent told that a target has come or gone.
func (n *node) announce(target protocol.Address) {
	d := &n.daos
	if n.parent == nil || !n.hasDownwardRoutes || d.isWaiting[target] {
		return
	}
	if d.isWaiting == nil {
		d.isWaiting = map[protocol.Address]bool{}
	}
	d.waiting, d.isWaiting[target] = append(d.waiting, target), true
	if len(d.waiting) == 1 {
		n.sendDAOWithin(n.around(daoDelay))
	}
}

func (n *node) sendDAOWithin(delay time.Duration) {
	if d, due := &n.daos, n.env.Now()+delay; !d.isSending && (d.dueAt == 0 || due < d.dueAt) {
		d.dueAt = due
		n.env.SetTimer(timerDAO, delay)
	}
}

// announceAll also serves to refresh the routes, after half to three quarters of their lifetime.
func (n *node) announceAll() {
	if n.parent == nil || !n.hasDownwardRoutes {
		return
	}
	n.announce(n.address)
	for _, target := range n.routes.targets() {
		n.announce(target)
	}
	n.env.SetTimer(timerRefresh, n.routeLifetime*3/8+n.around(n.routeLifetime/4))
}

// leaveParent has No-Paths sent to the parent, if there is one.
func (n *node) leaveParent() {
	d, old := &n.daos, n.parent
	if n.hasDownwardRoutes && old != nil {
		targets := slices.Concat([]protocol.Address{n.address}, n.routes.targets(), d.waiting)
		slices.Sort(targets)
		d.withdrawals = append(d.withdrawals, withdrawal{
			parent: old.address, targets: slices.Compact(targets), due: n.env.Now() + withdrawalDelay,
		})
		n.sendDAOWithin(withdrawalDelay)
	}
	d.waiting, d.isWaiting, n.parent = nil, nil, nil
}

// announceMove tells a new parent of all the routes. If it is an earlier one, that replaces the No-Paths that it was owed.
func (n *node) announceMove() {
	d := &n.daos
	d.pathSequence = nextSequence(d.pathSequence)
	n.announceAll()
	if at := slices.IndexFunc(d.withdrawals, func(w withdrawal) bool { return w.parent == n.parent.address }); at >= 0 {
		for _, target := range d.withdrawals[at].targets {
			n.announce(target)
		}
		d.withdrawals = slices.Delete(d.withdrawals, at, at+1)
	}
}

func (n *node) sendDAO() {
	d := &n.daos
	d.dueAt = 0
	switch {
	case len(d.waiting) > 0:
		batch := n.takeBatch(&d.waiting)
		for _, target := range batch {
			delete(d.isWaiting, target)
		}
		n.sendTargets(n.parent.address, batch, n.stateOf)
	case len(d.withdrawals) == 0:
	case d.withdrawals[0].due > n.env.Now():
		n.sendDAOWithin(d.withdrawals[0].due - n.env.Now())
	default:
		first := &d.withdrawals[0]
		n.sendTargets(first.parent, n.takeBatch(&first.targets), n.noPathTo)
	}
}

func (n *node) takeBatch(targets *[]protocol.Address) (batch []protocol.Address) {
	count := min(len(*targets), n.mostTargets())
	batch, *targets = (*targets)[:count], (*targets)[count:]
	return batch
}

func (n *node) stateOf(address protocol.Address) target {
	lifetime := uint8(n.routeLifetime / lifetimeUnit)
	switch {
	case address == n.address:
		return target{address, n.daos.pathSequence, lifetime}
	case n.routes.has(address):
		return target{address, n.routes.to[address][0].pathSequence, lifetime}
	}
	return target{address: address}
}

func (n *node) noPathTo(address protocol.Address) target {
	return target{address: address, pathSequence: n.stateOf(address).pathSequence}
}

func (n *node) sendTargets(to protocol.Address, batch []protocol.Address, describe func(protocol.Address) target) {
	d := &n.daos
	d.sequence, d.isSending = nextSequence(d.sequence), true
	body := appendDAO(n.body[:0], d.sequence)
	for _, address := range batch {
		body = appendTarget(body, describe(address))
	}
	n.sendControl(to, codeDAO, body)
}

// endDAO has a DAO that failed sent again. An earlier parent that does not answer is at last left to let its routes expire.
func (n *node) endDAO(to protocol.Address, body []byte, status protocol.Status) {
	d := &n.daos
	if status != protocol.Sent {
		owed := d.withdrawalTo(to)
		for t := range targetsOf(body) {
			if n.isParent(to) {
				n.announce(t.address)
			} else if owed != nil {
				owed.targets = append(owed.targets, t.address)
			}
		}
		if owed != nil && status == protocol.NoAck {
			owed.misses++
		}
	}
	d.withdrawals = slices.DeleteFunc(d.withdrawals, func(w withdrawal) bool {
		return len(w.targets) == 0 || w.misses >= mostMisses
	})
	d.isSending = false
	switch {
	case status != protocol.Sent:
		n.sendDAOWithin(n.around(daoRetryDelay))
	case len(d.waiting) > 0 && len(d.waiting) < n.mostTargets():
		n.sendDAOWithin(n.around(daoDelay))
	case len(d.waiting)+len(d.withdrawals) > 0:
		n.sendDAOWithin(n.around(daoSpacing))
	}
}
