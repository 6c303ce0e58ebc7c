package radio

import "thetanet/internal/scheduler"

// parcel is a frame in the medium's keeping, from Send until Finished.
type parcel struct {
	Frame
	next    *parcel
	due     scheduler.Time // on the ideal model, when it leaves the air
	status  Status
	arrived bool
}

// queue is a first-in, first-out ring of parcels that takes one word when empty.
type queue struct{ last *parcel }

func (q *queue) empty() bool { return q.last == nil }

func (q *queue) first() *parcel { return q.last.next }

// second is the parcel after the first, or nil.
func (q *queue) second() *parcel {
	if q.first() == q.last {
		return nil
	}
	return q.first().next
}

func (q *queue) push(p *parcel) {
	if q.empty() {
		p.next = p
	} else {
		p.next, q.last.next = q.last.next, p
	}
	q.last = p
}

func (q *queue) pop() *parcel {
	p := q.first()
	if p == q.last {
		q.last = nil
	} else {
		q.last.next = p.next
	}
	return p
}

// depot issues parcels and takes them back, telling the listener how each ended.
type depot struct {
	clock    *scheduler.Scheduler
	listener Listener
	spare    *parcel
	dropped  queue
	report   scheduler.Kind
}

func newDepot(clock *scheduler.Scheduler, listener Listener) *depot {
	d := &depot{clock: clock, listener: listener}
	d.report = clock.Register(func(uint32) {
		p := d.dropped.pop()
		d.finish(p, p.status)
	})
	return d
}

// wrap copies a frame into a parcel.
func (d *depot) wrap(frame *Frame) *parcel {
	p := d.spare
	if p == nil {
		p = new(parcel)
	}
	d.spare = p.next
	p.Frame, p.arrived = *frame, false
	return p
}

// finish ends a parcel that is in no queue.
func (d *depot) finish(p *parcel, status Status) {
	d.listener.Finished(&p.Frame, status, p.arrived)
	p.next, d.spare = d.spare, p
}

// drop finishes a parcel in an event of its own, since the listener may be the caller.
func (d *depot) drop(p *parcel, status Status) {
	p.status = status
	d.dropped.push(p)
	d.clock.After(0, d.report, 0)
}

// dropAll empties the queue of a radio that has gone off.
func (d *depot) dropAll(q *queue) {
	for !q.empty() {
		d.drop(q.pop(), SenderDown)
	}
}
