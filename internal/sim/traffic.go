package sim

import (
	"math"
	"time"

	"thetanet/internal/base/random"
	"thetanet/internal/input/scenario"
	"thetanet/internal/radio"
	"thetanet/internal/scheduler"
	"thetanet/internal/topology"
)

// traffic owns the times at which messages start. They come in streams, each with a timer of its own.
type traffic struct {
	classes []classTraffic
	// launch starts a message, and reports whether a frame carries it. If so, resume is called when that frame ends.
	launch func(ends pair, class *Class, stream streamID) (isSent bool)

	clock                  *scheduler.Scheduler
	tickEvent, jitterEvent scheduler.Kind
	// timing holds the random stream of each stream's timer.
	timing []random.Stream
	// delayed counts the messages that jitter holds back.
	delayed int
}

// classTraffic is the progress of one class. Its streams are numbered from first, up to but not including end.
type classTraffic struct {
	*Class
	nextPair   func(stream int) (pair, bool)
	first, end uint32
	started    int64
}

type streamID int32

const noStream streamID = -1

// saturatedPause spreads the starts of saturated senders, and keeps one whose messages
// end at once from stopping the clock.
const saturatedPause = 10 * time.Millisecond

// endOfTime leaves room for any one delay to be added without overflow.
const endOfTime = math.MaxInt64 / 2 * time.Nanosecond

func newTraffic(p *Setup, clock *scheduler.Scheduler, launch func(pair, *Class, streamID) bool) *traffic {
	t := &traffic{launch: launch, clock: clock, timing: make([]random.Stream, p.streams)}
	t.tickEvent = clock.Register(t.tick)
	t.jitterEvent = clock.Register(func(stream uint32) {
		t.delayed--
		t.send(t.classOf(stream), stream)
	})
	first := uint32(0)
	for _, c := range p.classes {
		end, timing := first+uint32(c.pairs.streams), c.draws("timing")
		t.classes = append(t.classes, classTraffic{Class: c, nextPair: c.lookAhead(), first: first, end: end})
		for stream := first; stream < end; stream++ {
			t.timing[stream] = timing.For(c.keyOfStream(int(stream - first)))
			clock.At(c.Start+c.firstGap(&t.timing[stream]), t.tickEvent, stream)
		}
		first = end
	}
	return t
}

func (t *traffic) classOf(stream uint32) *classTraffic {
	i := 0
	for stream >= t.classes[i].end {
		i++
	}
	return &t.classes[i]
}

func (c *Class) firstGap(draws *random.Stream) time.Duration {
	switch {
	case c.IsSaturated():
		return time.Duration(draws.Below(int64(saturatedPause)))
	case c.Arrivals == scenario.ArrivalsPoisson:
		return c.gap(draws)
	case c.IsPerSensor():
		return time.Duration(draws.Below(int64(c.Interval)))
	}
	return 0
}

func (c *Class) gap(draws *random.Stream) time.Duration {
	interval := time.Duration(c.Interval)
	if c.Arrivals == scenario.ArrivalsPoisson {
		return time.Duration(min(float64(interval)*draws.Exponential(), float64(endOfTime)))
	}
	return interval
}

func (c *classTraffic) hasMore() bool { return c.started != c.pairs.total }

func (t *traffic) hasMore() bool {
	for i := range t.classes {
		if t.classes[i].hasMore() {
			return true
		}
	}
	return t.delayed > 0
}

func (t *traffic) tick(stream uint32) {
	c := t.classOf(stream)
	if !c.hasMore() {
		return
	}
	c.started++
	draws, isTimed := &t.timing[stream], !c.IsSaturated() && !c.pairs.oncePerStream
	if isTimed && c.hasMore() && t.clock.Now() < endOfTime {
		t.clock.After(c.gap(draws), t.tickEvent, stream)
	}
	if c.Jitter > 0 {
		t.delayed++
		t.clock.After(time.Duration(draws.Below(int64(c.Jitter))), t.jitterEvent, stream)
	} else {
		t.send(c, stream)
	}
}

func (t *traffic) send(c *classTraffic, stream uint32) {
	ends, found := c.nextPair(int(stream - c.first))
	if !found {
		c.started--
		return
	}
	if !c.IsSaturated() || c.pairs.oncePerStream {
		t.launch(ends, c.Class, noStream)
		return
	}
	isSent := t.launch(ends, c.Class, streamID(stream))
	if !isSent {
		t.clock.After(saturatedPause, t.tickEvent, stream)
	}
}

// resume starts a saturated sender's next message, once its radio has finished the last.
func (t *traffic) resume(stream streamID, status radio.Status) {
	switch {
	case stream == noStream:
	case status == radio.QueueFull:
		t.clock.After(saturatedPause, t.tickEvent, uint32(stream))
	default:
		t.clock.After(0, t.tickEvent, uint32(stream))
	}
}

// chooseSinksAgain gives the sensors' reports and commands their sinks after a repair.
func (t *traffic) chooseSinksAgain(links *topology.Graph, isUp func(topology.NodeID) bool) {
	for _, c := range t.classes {
		if len(c.sinks) < 2 || !c.UsesSinks() {
			continue
		}
		reachability := links.Reachability()
		for i := range c.pairs.list {
			if ends := &c.pairs.list[i]; c.Pairs.Mode == scenario.PairsSink {
				ends.destination = c.sinkFor(ends.source.node, reachability, isUp)
			} else {
				ends.source.node = c.sinkFor(ends.destination, reachability, isUp)
			}
		}
	}
}
