package sim

import (
	"math"
	"time"

	"thetanet/internal/base/random"
	"thetanet/internal/input/scenario"
	"thetanet/internal/radio"
	"thetanet/internal/scheduler"
)

// traffic times the streams of messages.
type traffic struct {
	tick, jittered scheduler.Kind
	nextPair       func(stream int) (pair, bool)
	timers         []random.Stream
	started        int64
	// delayed counts the messages that jitter holds back.
	delayed    int
	sample     sample
	lastLaunch scheduler.Time
}

const noStream int32 = -1

// saturatedPause spreads saturated senders' starts, and keeps one whose messages
// end at once from stopping the clock.
const saturatedPause = 10 * time.Millisecond

func (s *Sim) startTraffic() {
	t := &s.traffic
	t.nextPair = s.lookAhead()
	t.tick, t.jittered = s.clock.Register(s.tick), s.clock.Register(func(stream uint32) {
		t.delayed--
		s.send(stream)
	})
	t.sample = newSample(s.Scenario, s.ExpectedMessages())
	t.timers = make([]random.Stream, s.pairs.streams)
	timing := random.New(s.Scenario.Seed, "timing")
	for stream := range t.timers {
		timer, start := &t.timers[stream], time.Duration(0)
		*timer = timing.For(s.keyOfStream(stream))
		switch {
		case s.isSaturated():
			start = time.Duration(timer.Below(int64(saturatedPause)))
		case s.Scenario.Traffic.Arrivals == scenario.ArrivalsPoisson:
			start = s.gap(timer)
		case s.Scenario.Traffic.Pairs.Mode == scenario.PairsSink:
			start = time.Duration(timer.Below(int64(s.Scenario.Traffic.Interval)))
		}
		s.clock.At(s.Scenario.Traffic.Start+start, t.tick, uint32(stream))
	}
}

// keyOfStream ties a sensor's times to the sensor. On the ideal radio they go by its place in the list,
// as stored results do, and as no frame there depends on chance.
func (p *Setup) keyOfStream(stream int) uint64 {
	if p.Scenario.Radio.IsIdeal() || p.pairs.sourceOf == nil {
		return uint64(stream)
	}
	return p.keyOf(p.pairs.sourceOf(stream))
}

func (s *Sim) gap(timer *random.Stream) time.Duration {
	interval := time.Duration(s.Scenario.Traffic.Interval)
	if s.Scenario.Traffic.Arrivals == scenario.ArrivalsPoisson {
		return time.Duration(min(float64(interval)*timer.Exponential(), float64(endOfTime)))
	}
	return interval
}

// endOfTime leaves room for any one delay to be added without overflow.
const endOfTime = math.MaxInt64 / 2 * time.Nanosecond

func (s *Sim) hasTrafficLeft() bool {
	return s.traffic.started != s.pairs.total || s.traffic.delayed > 0
}

func (s *Sim) tick(stream uint32) {
	t, timer := &s.traffic, &s.traffic.timers[stream]
	if t.started == s.pairs.total {
		return
	}
	t.started++
	if !s.isSaturated() && !s.pairs.oncePerStream && t.started != s.pairs.total && s.clock.Now() < endOfTime {
		s.clock.After(s.gap(timer), t.tick, stream)
	}
	if jitter := s.Scenario.Traffic.Jitter; jitter > 0 {
		t.delayed++
		s.clock.After(time.Duration(timer.Below(int64(jitter))), t.jittered, stream)
	} else {
		s.send(stream)
	}
}

func (s *Sim) send(stream uint32) {
	ends, goesOn := s.traffic.nextPair(int(stream))
	if !goesOn {
		s.traffic.started--
		return
	}
	first := s.launch(ends.source, ends.destination)
	switch {
	case !s.isSaturated() || s.pairs.oncePerStream:
	case first != nil:
		first.stream = int32(stream)
	default:
		s.clock.After(saturatedPause, s.traffic.tick, stream)
	}
}

// resumeSaturated starts a saturated sender's next message, once its radio has finished the last.
func (s *Sim) resumeSaturated(stream int32, status radio.Status) {
	switch {
	case stream == noStream:
	case status == radio.QueueFull:
		s.clock.After(saturatedPause, s.traffic.tick, uint32(stream))
	default:
		s.clock.After(0, s.traffic.tick, uint32(stream))
	}
}

// ExpectedMessages estimates how many messages the run will send.
func (p *Setup) ExpectedMessages() int64 {
	count, interval := float64(p.pairs.total), time.Duration(p.Scenario.Traffic.Interval)
	if p.pairs.total == int64(scenario.Unlimited) {
		count = math.MaxInt64 / 2
	}
	if p.isSaturated() {
		interval = saturatedPause
	}
	if p.Scenario.Duration > 0 && interval > 0 {
		count = min(count, math.Ceil(float64(p.pairs.streams)*float64(p.Scenario.TrafficTime())/float64(interval)))
	}
	return int64(count)
}

// trafficSpan estimates when the last message is sent.
func (p *Setup) trafficSpan() time.Duration {
	if p.Scenario.Duration > 0 {
		return p.Scenario.Duration
	}
	interval := max(time.Duration(p.Scenario.Traffic.Interval), saturatedPause)
	span := float64(interval) * math.Ceil(float64(p.pairs.total)/float64(max(p.pairs.streams, 1)))
	return p.Scenario.Traffic.Start + time.Duration(min(span, float64(endOfTime)))
}

// sample chooses the journeys to log as they start, by Knuth's selection sampling.
type sample struct {
	wanted, remaining int64
	stream            random.Stream
}

func newSample(s *scenario.Scenario, expected int64) sample {
	if s.Output.Journeys == scenario.AllJourneys {
		return sample{wanted: math.MaxInt64}
	}
	return sample{int64(s.Output.Journeys), expected, random.New(s.Seed, "journeys")}
}

// takesSample also corrects the estimate for saturated senders, whose rate shows only in the run.
func (s *Sim) takesSample() bool {
	const warmUpShare = 200
	if now, end := s.clock.Now()-s.Scenario.Traffic.Start, s.Scenario.TrafficTime(); s.isSaturated() && end > 0 && now > end/warmUpShare {
		s.traffic.sample.remaining = int64(float64(s.totals.Sent) * float64(end-now) / float64(now))
		if s.pairs.total >= 0 {
			s.traffic.sample.remaining = min(s.traffic.sample.remaining, s.pairs.total-int64(s.totals.Sent)+1)
		}
	}
	return s.traffic.sample.takes()
}

func (s *sample) takes() bool {
	isTaken := s.stream.Below(max(s.remaining, 1)) < s.wanted
	s.remaining--
	if isTaken {
		s.wanted--
	}
	return isTaken
}
