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
	// next returns a stream's next pair, unless the stream has ended.
	next func(stream int) (pair, bool)
	// sourceOf is nil unless each stream is one sensor's.
	sourceOf func(stream int) sender
	// reports holds each stream's pair, where sensors report to sinks.
	reports []pair
}

func (p *Setup) prepareTraffic() error {
	traffic := p.Scenario.Traffic
	for _, name := range traffic.Sink {
		sink, err := p.findEnd("traffic.sink", name)
		if err != nil {
			return err
		}
		p.sinks = append(p.sinks, sink)
	}
	p.pairs.total = int64(traffic.Messages)
	switch {
	case traffic.Messages == 0:
		return nil
	case traffic.Pairs.Mode == scenario.PairsSink:
		return p.prepareReports()
	case traffic.Pairs.Mode == scenario.PairsList:
		return p.prepareListed()
	}
	return p.prepareDrawn(traffic.Pairs.Mode == scenario.PairsVisible)
}

func (p *Setup) findEnd(key, name string) (topology.NodeID, error) {
	id, err := p.find(key, name)
	if err == nil && p.Topology.Kinds[id] == topology.Repeater {
		return 0, p.Scenario.Errorf(key, "%q is a repeater, which only forwards frames; choose a sensor", name)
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

// prepareReports makes each sensor that is not a sink report to a sink.
func (p *Setup) prepareReports() error {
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
		return p.Scenario.Errorf("traffic.sink",
			"every other sensor, such as %s, is at the same place as a sink and is merged with it, "+
				"so no report has anywhere to go; %s", format.Text(p.nameOf(reports[0].source)), howToSeparate)
	}
	p.streamEach(reports)
	p.pairs.reports, p.pairs.sourceOf = reports, func(stream int) sender { return reports[stream].source }
	return nil
}

const howToSeparate = "check the coordinates, or give the sensors different heights and set nodes.heights to true"

// sinkFor returns the nearest living sink that a node is connected to, or else the nearest.
func (p *Setup) sinkFor(id topology.NodeID, r topology.Reachability, isUp func(topology.NodeID) bool) topology.NodeID {
	isReached := func(sink topology.NodeID) bool { return r.Reaches(id, sink) && isUp(sink) }
	return p.Topology.NearestSink(id, p.sinks, isReached)
}

func (p *Setup) prepareListed() error {
	var pairs []pair
	for _, names := range p.Scenario.Traffic.Pairs.List {
		var ends [2]topology.NodeID
		for i, name := range names {
			id, err := p.findEnd("traffic.pairs", name)
			if err != nil {
				return err
			}
			ends[i] = id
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

func (p *Setup) prepareDrawn(onlyVisible bool) error {
	t := p.Topology
	if len(t.Sensors) < 2 && len(t.MergedSensors) > 0 {
		return p.Scenario.Errorf("nodes", "traffic needs two sensors in different places, and all are merged with %s, "+
			"as they are at the same place; %s", format.Text(t.Names[t.Sensors[0]]), howToSeparate)
	}
	if len(t.Sensors) < 2 {
		return p.tooFewSensors("nodes",
			fmt.Sprintf("traffic needs two sensors in different places, and there is only %q", t.Names[t.Sensors[0]]))
	}
	d := newPairSampler(t, onlyVisible, random.New(p.Scenario.Seed, "pairs"))
	if onlyVisible && !d.prepare() {
		return p.Scenario.Errorf("traffic.pairs", "no two sensors see each other; use pairs: any")
	}
	p.pairs.streams, p.pairs.next = 1, func(int) (pair, bool) { return d.draw(), true }
	switch {
	case p.Scenario.Traffic.Messages == scenario.All:
		return p.prepareAllPairs(d)
	case p.isSaturated():
		p.pairs.streams, p.pairs.next = len(d.sensors), d.drawFrom
	}
	return nil
}

func (p *Setup) prepareAllPairs(d *pairSampler) error {
	const maxPairs = 1_000_000_000
	sensors := d.sensors
	count := int64(len(sensors))
	if count*(count-1) > maxPairs {
		return p.Scenario.Errorf("traffic.messages",
			"all the pairs of %d sensors are more than the limit of 1,000,000,000 messages; give a number", count)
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

// sender is a sensor as the traffic sees it. Sensors that were merged share a node, and each sends its own messages.
type sender struct {
	node topology.NodeID
	// merged is its place in the topology's MergedSensors, counted from 1, or 0 if the node has its id.
	merged int32
}

type pair struct {
	source      sender
	destination topology.NodeID
}

// sendersOf lists the sensors that have a node of their own, and then the merged ones.
func sendersOf(t *topology.Topology) []sender {
	senders := make([]sender, 0, len(t.Sensors)+len(t.MergedSensors))
	for _, node := range t.Sensors {
		senders = append(senders, sender{node: node})
	}
	for i, name := range t.MergedSensors {
		senders = append(senders, sender{t.Merged[name], int32(i + 1)})
	}
	return senders
}

func (p *Setup) nameOf(sensor sender) string {
	if sensor.merged > 0 {
		return p.Topology.MergedSensors[sensor.merged-1]
	}
	return p.Topology.Names[sensor.node]
}

// senderNamed takes a name that has been resolved to a node.
func (p *Setup) senderNamed(name string, node topology.NodeID) sender {
	return sender{node, int32(slices.Index(p.Topology.MergedSensors, name) + 1)}
}

// keyOf identifies a sensor in random draws.
func (p *Setup) keyOf(sensor sender) uint64 {
	key := p.Topology.Key(sensor.node)
	if sensor.merged > 0 {
		return new(random.New(key, p.nameOf(sensor))).Uint64()
	}
	return key
}

// keyOfStream ties a sensor's sending times to the sensor. On the ideal radio, where no frame depends on a random
// draw, the key is the stream's index, as in stored results.
func (p *Setup) keyOfStream(stream int) uint64 {
	if p.Scenario.Radio.IsIdeal() || p.pairs.sourceOf == nil {
		return uint64(stream)
	}
	return p.keyOf(p.pairs.sourceOf(stream))
}
