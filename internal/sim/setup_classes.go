package sim

import (
	"iter"
	"slices"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/base/random"
	"thetanet/internal/input/scenario"
	"thetanet/internal/topology"
)

// Class is one class of a Setup's traffic, with its ids resolved.
type Class struct {
	scenario.Class
	setup *Setup
	index uint8
	sinks []topology.NodeID
	// senders are those that from chooses, or else all the sensors.
	senders []sender
	// receivers holds the sensor that each stream of commands is for.
	receivers []sender
	pairs     pairSource
}

// Classes returns at least one class, in the order that Message.Class counts them.
func (p *Setup) Classes() []*Class { return p.classes }

// sending returns the classes that have messages.
func (p *Setup) sending() []*Class {
	return lists.Filter(p.classes, func(c *Class) bool { return c.pairs.total != 0 })
}

func (p *Setup) prepareTraffic() (err error) {
	if s := p.Scenario; s.AwaitsGateways() {
		return s.Errorf("plan.gateways.most", "the network has no sink until a plan has chosen its gateways; "+
			"run simd plan, and then the scenario that it writes, or give traffic.sink")
	}
	if p.sinks, err = p.findEnds("traffic.sink", p.Scenario.Traffic.Sink); err != nil {
		return err
	}
	for i, given := range p.Scenario.Classes() {
		c := &Class{Class: given, setup: p, index: uint8(i)}
		if c.sinks, err = p.findEnds(c.Key("sink"), c.Sink); err != nil {
			return err
		}
		isNew := func(sink topology.NodeID) bool { return !slices.Contains(p.sinks, sink) }
		p.sinks = append(p.sinks, lists.Filter(c.sinks, isNew)...)
		p.classes = append(p.classes, c)
	}
	for _, c := range p.classes {
		if err := c.preparePairs(); err != nil {
			return err
		}
		p.streams += c.pairs.streams
	}
	return nil
}

func (p *Setup) findEnds(key string, names []string) (ends []topology.NodeID, err error) {
	for _, name := range names {
		end, err := p.findEnd(key, name)
		if err != nil {
			return nil, err
		}
		ends = append(ends, end)
	}
	return ends, nil
}

// selected returns what a selector chooses, or every sensor if it is nil. An id must be that of a node,
// while a column may also match sensors that were left out.
func (p *Setup) selected(key string, selector *scenario.Selector) ([]sender, error) {
	if selector == nil || selector.IsAll {
		return sendersOf(p.Topology), nil
	}
	nodes, err := p.findEnds(key, selector.IDs)
	if err != nil {
		return nil, err
	}
	matches := p.Topology.Physical.Selected[key]
	isChosen := map[string]bool{}
	for _, name := range slices.Concat(selector.IDs, matches) {
		isChosen[name] = true
	}
	chosen := lists.Filter(sendersOf(p.Topology), func(sensor sender) bool { return isChosen[p.nameOf(sensor)] })
	for i, node := range nodes {
		if !slices.Contains(p.Topology.MergedSensors, selector.IDs[i]) && !p.inGroup(scenario.GroupSensors, node) {
			chosen = append(chosen, sender{node: node})
		}
	}
	if len(chosen) > 0 {
		return chosen, nil
	}
	names := format.Some(lists.Map(matches, format.Text))
	if slices.ContainsFunc(matches, func(name string) bool { return slices.Contains(p.Topology.Buried, name) }) {
		return nil, p.Scenario.Errorf(key, "every sensor that it matches (%s) was left out, some as they lie "+
			"inside an obstacle; %s", names, topology.InsideAdvice("nodes"))
	}
	return nil, p.Scenario.Errorf(key, "every sensor that it matches (%s) lies outside area; widen that, "+
		"or choose other sensors", names)
}

// draws returns a random stream of the class's own, so that an edit of one class changes no other.
func (c *Class) draws(purpose string) random.Stream {
	return random.New(c.setup.Scenario.Seed, purpose).ForName(c.Name)
}

// Sinks returns the nodes of the class's sink.
func (c *Class) Sinks() []topology.NodeID { return c.sinks }

// Ends yields the source and the destination of each of the class's pairs, unless it draws them.
func (c *Class) Ends() iter.Seq2[topology.NodeID, topology.NodeID] {
	return func(yield func(source, destination topology.NodeID) bool) {
		for _, each := range c.pairs.list {
			if !yield(each.source.node, each.destination) {
				return
			}
		}
	}
}

// Unclassed returns the ids of the sensors that are no sink, and that no class has as a sender or a receiver.
func (p *Setup) Unclassed() (names []string) {
	if !p.Scenario.HasClasses() {
		return nil
	}
	sends, receives := map[sender]bool{}, map[topology.NodeID]bool{}
	for _, c := range p.classes {
		for _, each := range c.pairs.list {
			sends[each.source], receives[each.destination] = true, true
		}
		for _, sensor := range c.senders {
			sends[sensor] = sends[sensor] || c.IsDrawn()
		}
	}
	sinks := p.Scenario.Sinks()
	for _, sensor := range sendersOf(p.Topology) {
		isReceiver := receives[sensor.node] && !slices.Contains(p.sinks, sensor.node)
		if name := p.nameOf(sensor); !sends[sensor] && !isReceiver && !slices.Contains(sinks, name) {
			names = append(names, name)
		}
	}
	return names
}
