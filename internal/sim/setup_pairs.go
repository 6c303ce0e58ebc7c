package sim

import (
	"fmt"
	"slices"

	"thetanet/internal/base/format"
	"thetanet/internal/base/random"
	"thetanet/internal/input/scenario"
	"thetanet/internal/topology"
)

// pairSource says who sends to whom. Messages come in streams, each with a timer of its own.
type pairSource struct {
	streams int
	// total is the number of messages, or scenario.Unlimited.
	total int64
	// oncePerStream ends each stream after its first message.
	oncePerStream bool
	// next gives a stream's next pair, unless the stream has ended.
	next func(stream int) (pair, bool)
	// sourceOf is nil unless each stream is one sensor's.
	sourceOf func(stream int) sender
	// reports holds each stream's pair, where sensors report to sinks.
	reports []pair
}

func (p *Setup) planTraffic() error {
	traffic := p.Scenario.Traffic
	for _, name := range traffic.Sink {
		sink, err := p.findEnd("traffic.sink", name)
		if err != nil {
			return err
		}
		p.sinks = append(p.sinks, sink)
	}
	var err error
	switch p.pairs.total = int64(traffic.Messages); {
	case traffic.Messages == 0:
	case traffic.Pairs.Mode == scenario.PairsSink:
		err = p.planReports()
	case traffic.Pairs.Mode == scenario.PairsList:
		err = p.planListed()
	default:
		err = p.planDrawn(traffic.Pairs.Mode == scenario.PairsVisible)
	}
	return err
}

func (p *Setup) findEnd(key, name string) (topology.NodeID, error) {
	id, err := p.find(key, name)
	if err == nil && p.Topology.Kinds[id] == topology.Repeater {
		return 0, p.Scenario.Errorf(key, "%q is a repeater, which only passes frames along; choose a sensor", name)
	}
	return id, err
}

func (p *Setup) isSaturated() bool { return p.Scenario.Traffic.Interval == scenario.Saturated }

// streamEach gives each pair a stream of its own.
func (p *Setup) streamEach(pairs []pair) {
	p.pairs.streams, p.pairs.next = len(pairs), func(stream int) (pair, bool) { return pairs[stream], true }
	if p.Scenario.Traffic.Messages == scenario.All {
		p.pairs.total, p.pairs.oncePerStream = int64(len(pairs)), true
	}
}

// planReports has each sensor that is no sink report to one.
func (p *Setup) planReports() error {
	var reports []pair
	for _, sensor := range sendersOf(p.Topology) {
		sink := p.sinkFor(sensor.node, p.reachability, func(topology.NodeID) bool { return true })
		if sink != sensor.node || !slices.Contains(p.Scenario.Traffic.Sink, p.nameOf(sensor)) {
			reports = append(reports, pair{sensor, sink})
		}
	}
	if len(reports) == 0 {
		return p.tooFewSensors("traffic.sink", "every sensor is a sink, so none is left to report")
	}
	if !slices.ContainsFunc(reports, func(report pair) bool { return report.source.node != report.destination }) {
		return p.Scenario.Errorf("traffic.sink", "every other sensor, such as %s, is at the same place as a sink and is merged "+
			"with it, so no report has anywhere to go; %s", format.Text(p.nameOf(reports[0].source)), howToPart)
	}
	p.streamEach(reports)
	p.pairs.reports, p.pairs.sourceOf = reports, func(stream int) sender { return reports[stream].source }
	return nil
}

const howToPart = "check the coordinates, or give the sensors different heights and set nodes.heights to true"

// sinkFor gives the nearest living sink that a node is connected to, or else the nearest.
func (p *Setup) sinkFor(node topology.NodeID, reachability topology.Reachability, isAlive func(topology.NodeID) bool) topology.NodeID {
	isReached := func(sink topology.NodeID) bool { return reachability.Reaches(node, sink) && isAlive(sink) }
	return p.Topology.NearestSink(node, p.sinks, isReached)
}

func (p *Setup) planListed() error {
	var pairs []pair
	for _, names := range p.Scenario.Traffic.Pairs.List {
		var ends [2]topology.NodeID
		for i, name := range names {
			var err error
			if ends[i], err = p.findEnd("traffic.pairs", name); err != nil {
				return err
			}
		}
		pairs = append(pairs, pair{p.senderNamed(names[0], ends[0]), ends[1]})
	}
	p.streamEach(pairs)
	if p.isSaturated() {
		return nil
	}
	turn := -1
	p.pairs.streams, p.pairs.oncePerStream = 1, false
	p.pairs.next = func(int) (pair, bool) {
		turn = (turn + 1) % len(pairs)
		return pairs[turn], true
	}
	return nil
}

func (p *Setup) planDrawn(onlyVisible bool) error {
	t := p.Topology
	if len(t.Sensors) < 2 && len(t.MergedSensors) > 0 {
		return p.Scenario.Errorf("nodes", "traffic needs two sensors in different places, and all are merged with %s, "+
			"as they are at the same place; %s", format.Text(t.Names[t.Sensors[0]]), howToPart)
	}
	if len(t.Sensors) < 2 {
		fault := fmt.Sprintf("traffic needs two sensors in different places, and there is only %q", t.Names[t.Sensors[0]])
		return p.tooFewSensors("nodes", fault)
	}
	d := &pairSampler{topology: t, sensors: sendersOf(t), onlyVisible: onlyVisible, stream: random.New(p.Scenario.Seed, "pairs")}
	if onlyVisible && !d.prepare() {
		return p.Scenario.Errorf("traffic.pairs", "no two sensors see each other; use pairs: any")
	}
	p.pairs.streams, p.pairs.next = 1, func(int) (pair, bool) { return d.draw(), true }
	switch {
	case p.Scenario.Traffic.Messages == scenario.All:
		return p.planAllPairs(d)
	case p.isSaturated():
		p.pairs.streams, p.pairs.next = len(d.sensors), d.drawFrom
	}
	return nil
}

func (p *Setup) planAllPairs(d *pairSampler) error {
	const mostPairs = 1_000_000_000
	sensors := d.sensors
	count := int64(len(sensors))
	if count*(count-1) > mostPairs {
		return p.Scenario.Errorf(
			"traffic.messages",
			"all the pairs of %d sensors are more than the limit of 1,000,000,000 messages; give a number",
			count,
		)
	}
	at := int64(-1)
	next := func(int) (pair, bool) {
		for at++; at < count*count; at++ {
			if candidate := (pair{sensors[at/count], sensors[at%count].node}); d.accepts(candidate) {
				return candidate, true
			}
		}
		return pair{}, false
	}
	p.pairs.total, p.pairs.next = count*(count-1), next
	if d.onlyVisible || len(p.Topology.MergedSensors) > 0 {
		for p.pairs.total = 0; ; p.pairs.total++ {
			if _, found := next(0); !found {
				break
			}
		}
		at = -1
	}
	return nil
}
