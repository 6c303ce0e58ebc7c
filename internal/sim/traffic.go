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
	setup    *Setup
	spec     *scenario.Traffic
	pairs    *pairSource
	nextPair func(stream int) (pair, bool)
	// launch starts a message, and reports whether a frame carries it. If so, resume is called when that frame ends.
	launch func(ends pair, stream streamID) (isSent bool)

	clock                  *scheduler.Scheduler
	tickEvent, jitterEvent scheduler.Kind
	// timing holds the random stream of each stream's timer.
	timing  []random.Stream
	started int64
	// delayed counts the messages that jitter holds back.
	delayed int
}

type streamID int32

const noStream streamID = -1

// saturatedPause spreads the starts of saturated senders, and keeps one whose messages
// end at once from stopping the clock.
const saturatedPause = 10 * time.Millisecond

// endOfTime leaves room for any one delay to be added without overflow.
const endOfTime = math.MaxInt64 / 2 * time.Nanosecond

func newTraffic(p *Setup, clock *scheduler.Scheduler, launch func(pair, streamID) bool) *traffic {
	t := &traffic{
		setup: p, spec: &p.Scenario.Traffic, pairs: &p.pairs, nextPair: p.lookAhead(), launch: launch,
		clock: clock, timing: make([]random.Stream, p.pairs.streams),
	}
	t.tickEvent = clock.Register(t.tick)
	t.jitterEvent = clock.Register(func(stream uint32) {
		t.delayed--
		t.send(stream)
	})
	timing := random.New(p.Scenario.Seed, "timing")
	for stream := range t.timing {
		t.timing[stream] = timing.For(p.keyOfStream(stream))
		clock.At(t.spec.Start+t.firstGap(&t.timing[stream]), t.tickEvent, uint32(stream))
	}
	return t
}

func (t *traffic) firstGap(draws *random.Stream) time.Duration {
	switch {
	case t.setup.isSaturated():
		return time.Duration(draws.Below(int64(saturatedPause)))
	case t.spec.Arrivals == scenario.ArrivalsPoisson:
		return t.gap(draws)
	case t.spec.Pairs.Mode == scenario.PairsSink:
		return time.Duration(draws.Below(int64(t.spec.Interval)))
	}
	return 0
}

func (t *traffic) gap(draws *random.Stream) time.Duration {
	interval := time.Duration(t.spec.Interval)
	if t.spec.Arrivals == scenario.ArrivalsPoisson {
		return time.Duration(min(float64(interval)*draws.Exponential(), float64(endOfTime)))
	}
	return interval
}

func (t *traffic) hasMore() bool { return t.started != t.pairs.total || t.delayed > 0 }

func (t *traffic) tick(stream uint32) {
	if t.started == t.pairs.total {
		return
	}
	t.started++
	draws, isTimed := &t.timing[stream], !t.setup.isSaturated() && !t.pairs.oncePerStream
	if isTimed && t.started != t.pairs.total && t.clock.Now() < endOfTime {
		t.clock.After(t.gap(draws), t.tickEvent, stream)
	}
	if jitter := t.spec.Jitter; jitter > 0 {
		t.delayed++
		t.clock.After(time.Duration(draws.Below(int64(jitter))), t.jitterEvent, stream)
	} else {
		t.send(stream)
	}
}

func (t *traffic) send(stream uint32) {
	ends, found := t.nextPair(int(stream))
	if !found {
		t.started--
		return
	}
	if !t.setup.isSaturated() || t.pairs.oncePerStream {
		t.launch(ends, noStream)
		return
	}
	isSent := t.launch(ends, streamID(stream))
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

// chooseSinksAgain redirects the sensors' reports after a repair.
func (t *traffic) chooseSinksAgain(links *topology.Graph, isUp func(topology.NodeID) bool) {
	if len(t.setup.sinks) < 2 || t.pairs.reports == nil {
		return
	}
	reachability := links.Reachability()
	for i, report := range t.pairs.reports {
		t.pairs.reports[i].destination = t.setup.sinkFor(report.source.node, reachability, isUp)
	}
}
