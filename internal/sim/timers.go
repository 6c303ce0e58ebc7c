package sim

import (
	"slices"
	"time"

	"thetanet/internal/scheduler"
	"thetanet/internal/topology"
	"thetanet/protocol"
)

// timers owns the timers that nodes have set. The clock cannot withdraw an event, so a cancelled one is ignored.
type timers struct {
	clock *scheduler.Scheduler
	event scheduler.Kind
	fire  func(timer)

	scheduled pool[timer]
	// active holds the slots of each node's timers that are not cancelled.
	active map[topology.NodeID][]uint32
}

type timer struct {
	node topology.NodeID
	id   protocol.TimerID
}

func newTimers(clock *scheduler.Scheduler, fire func(timer)) *timers {
	t := &timers{clock: clock, fire: fire, active: map[topology.NodeID][]uint32{}}
	t.event = clock.Register(t.expire)
	return t
}

// set starts a timer, or restarts it if it is active.
func (t *timers) set(which timer, delay time.Duration) {
	if delay < 0 {
		blame(which.node, "it set timer %d to a delay of %v, which is in the past", which.id, delay)
	}
	t.cancel(which)
	slot, scheduled := t.scheduled.take()
	*scheduled = which
	t.active[which.node] = append(t.active[which.node], slot)
	t.clock.After(min(delay, endOfTime), t.event, slot)
}

func (t *timers) cancel(which timer) {
	slots := t.active[which.node]
	if at := slices.IndexFunc(slots, func(slot uint32) bool { return *t.scheduled.items[slot] == which }); at >= 0 {
		t.active[which.node] = slices.Delete(slots, at, at+1)
	}
}

func (t *timers) cancelAll(id topology.NodeID) { delete(t.active, id) }

func (t *timers) expire(slot uint32) {
	expired := *t.scheduled.items[slot]
	t.scheduled.release(slot)
	if slices.Contains(t.active[expired.node], slot) {
		t.cancel(expired)
		t.fire(expired)
	}
}
