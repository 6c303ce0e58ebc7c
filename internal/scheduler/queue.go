package scheduler

import "math"

type event struct {
	at      Time
	subject uint32
	kind    Kind
}

// maxShifts is the most events that an insertion may move. It exceeds what a
// refill brings, so that events do not shuttle between the two stores.
const maxShifts = 2 * chunkSize

// queue keeps the next few events sorted, and the rest roughly sorted in a
// wheel. No step reorders events of equal time, so their order of arrival
// serves as the sequence number and need not be stored.
type queue struct {
	near  []event // sorted; those before head have fired
	head  int
	limit Time // events before this time belong in near, the others in far
	far   wheel
}

func (q *queue) nearIsEmpty() bool { return q.head == len(q.near) }

func (q *queue) earliest() (Time, bool) {
	if q.nearIsEmpty() {
		return q.far.earliest()
	}
	return q.near[q.head].at, true
}

// pop takes the earliest event from near, which must not be empty.
func (q *queue) pop() event {
	e := q.near[q.head]
	q.head++
	if q.nearIsEmpty() {
		q.near, q.head = q.near[:0], 0
	}
	return e
}

func (q *queue) push(e event, now Time) {
	if deepest := len(q.near) - maxShifts; deepest >= q.head && q.near[deepest].at > e.at {
		q.spill(now)
	}
	if e.at >= q.limit {
		q.far.add(e)
		return
	}
	if len(q.near) == cap(q.near) && q.head > len(q.near)/2 {
		q.near, q.head = q.near[:copy(q.near, q.near[q.head:])], 0
	}
	q.near = append(q.near, e)
	settleLast(q.near[q.head:])
}

// spill moves to the wheel all that lies after now. The events of this instant
// stay: they may be many, and the next refill would only fetch them back.
func (q *queue) spill(now Time) {
	keep := len(q.near)
	for keep > q.head && q.near[keep-1].at > now {
		keep--
	}
	q.limit = q.near[keep].at
	for _, e := range q.near[keep:] {
		q.far.add(e)
	}
	q.near = q.near[:keep]
}

// refill fetches the earliest events of the wheel into an empty near, and
// reports whether there were any. The first must fire before any is pushed.
func (q *queue) refill() bool {
	q.near, q.head = q.far.takeEarliest(q.near[:0]), 0
	for i := 1; i < len(q.near); i++ {
		settleLast(q.near[:i+1])
	}
	q.limit = math.MaxInt64
	if next, isPending := q.far.earliest(); isPending {
		q.limit = next
	}
	return len(q.near) > 0
}

// settleLast moves the last event back to its place among the sorted others.
func settleLast(events []event) {
	i := len(events) - 1
	e := events[i]
	for ; i > 0 && events[i-1].at > e.at; i-- {
		events[i] = events[i-1]
	}
	events[i] = e
}
