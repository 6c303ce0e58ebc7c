package mac

import (
	"math"
	"slices"
	"testing"
	"time"

	"thetanet/internal/radio/frame"
	"thetanet/internal/radio/phy"
	"thetanet/internal/radio/propagation"
	"thetanet/internal/scheduler"
)

func idAsKey(id ID) uint64 { return uint64(id) }

// bench is a core over three radios in one place, with no MAC. It records what the listener is told.
type bench struct {
	*Core
	receivers  []ID
	statuses   []frame.Status
	incidents  []frame.Incident
	onReceived func()
}

func newBench() *bench {
	site := propagation.Config{
		Radios: 3, PlaceAt: func(ID, scheduler.Time) propagation.Position { return propagation.Position{} },
		Key: idAsKey, Noise: -95, ReferenceLoss: 40, PathLossExponent: 2,
	}
	channel := propagation.New(propagation.NewModel(site), site, propagation.Cache{MaxLinks: 100})
	b, clock := &bench{onReceived: func() {}}, new(scheduler.Scheduler)
	watts := phy.Watts{Sending: 100, Receiving: 10, Listening: 1}
	radios := phy.New(phy.Config{Spec: phy.OQPSK, Noise: -95, Hardware: []*phy.Hardware{{Watts: watts}}, Key: idAsKey}, channel, clock)
	b.Core = NewCore(Config{Attributes: Attributes{Queue: 2}, PHY: radios, Clock: clock, Listener: b, Key: idAsKey})
	return b
}

func (b *bench) Received(at ID, _ *frame.Frame, _ float64) {
	b.receivers = append(b.receivers, at)
	b.onReceived()
}

func (b *bench) Finished(_ *frame.Frame, s frame.Status, _ bool) { b.statuses = append(b.statuses, s) }
func (b *bench) Noted(_ *frame.Frame, i frame.Incident)          { b.incidents = append(b.incidents, i) }
func (b *bench) Drained(ID)                                      {}

func TestQueueAdmitsUpToItsLimitWhileTheRadioIsOn(t *testing.T) {
	b := newBench()
	var q Queue
	enqueue := func() bool { return b.Enqueue(&q, &frame.Frame{From: 0, To: 1}) }
	firsts := []bool{enqueue(), enqueue(), enqueue()}
	q.Pop()
	firsts = append(firsts, enqueue())
	b.PHY.SwitchOff(0)
	b.DropAll(&q)
	firsts = append(firsts, enqueue())
	b.PHY.SwitchOn(0)
	firsts = append(firsts, enqueue())
	if len(b.statuses) != 0 {
		t.Errorf("frames finished inside the calls: %v", b.statuses)
	}
	for b.Clock.Step() {
		continue
	}
	if want := []bool{true, false, false, false, false, true}; !slices.Equal(firsts, want) {
		t.Errorf("first in the queue: %v, want %v", firsts, want)
	}
	want := []frame.Status{frame.QueueFull, frame.SenderDown, frame.SenderDown, frame.SenderDown}
	if !slices.Equal(b.statuses, want) || !slices.Equal(b.incidents, []frame.Incident{frame.Queued, frame.Queued}) {
		t.Errorf("statuses %v, want %v; incidents %v", b.statuses, want, b.incidents)
	}
}

func TestDeliverySkipsARadioThatHasJustCrashed(t *testing.T) {
	b := newBench()
	b.onReceived = func() { b.PHY.SwitchOff(2) }
	buffer := b.Pool.Get(&frame.Frame{From: 0, To: frame.Broadcast})
	b.PHY.StopReceiving(0)
	b.PHY.StartTransmission(0, frame.Broadcast, time.Millisecond)
	b.Clock.AdvanceTo(time.Millisecond)
	receptions, _ := b.PHY.EndTransmission(0)
	b.Deliver(buffer, receptions)
	if len(receptions) != 2 || !slices.Equal(b.receivers, []ID{1}) || !buffer.Arrived {
		t.Errorf("%d decoded it, and it was delivered to %v", len(receptions), b.receivers)
	}
}

func TestMeterChargesTheSenderAndEachReceiver(t *testing.T) {
	b := newBench()
	exchange := Exchange{Airtime: 4 * time.Second, Wait: 2 * time.Second, Ack: time.Second}
	b.MeterControl(0, []phy.Reception{{Receiver: 1}, {Receiver: 2}}, exchange)
	const sender, receiver = 4*100 + 2*1 + 1*10, 4*10 + 1*100
	if got := b.ControlJoules(); math.Abs(got-(sender+2*receiver)) > 1e-9 {
		t.Errorf("%v J, want %v", got, sender+2*receiver)
	}
}

func TestUnicastHistoryKnowsTheLastFrameOfEachSource(t *testing.T) {
	var h UnicastHistory
	var got []bool
	for _, id := range []FrameID{{1, 7}, {2, 7}, {1, 7}, {1, 8}, {2, 7}, {1, 8}} {
		got = append(got, h.Add(id))
	}
	if want := []bool{true, true, false, true, false, false}; !slices.Equal(got, want) || len(h) != 2 {
		t.Errorf("new: %v, want %v; history %v", got, want, h)
	}
}

func TestBroadcastHistoryReusesOnlyExpiredEntries(t *testing.T) {
	var h BroadcastHistory
	const lifetime = 10
	got := []bool{
		h.Add(FrameID{1, 1}, 0, lifetime), h.Add(FrameID{1, 2}, lifetime, lifetime), h.Add(FrameID{1, 1}, lifetime, lifetime),
		h.Add(FrameID{2, 1}, lifetime+1, lifetime), h.Add(FrameID{1, 2}, lifetime+1, lifetime),
	}
	if want := []bool{true, true, false, true, false}; !slices.Equal(got, want) || len(h) != 2 {
		t.Errorf("new: %v, want %v; history %v", got, want, h)
	}
}
