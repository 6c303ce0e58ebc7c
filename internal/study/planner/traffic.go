package planner

import (
	"slices"

	"thetanet/internal/base/lists"
	"thetanet/internal/input/scenario"
	"thetanet/internal/sim"
	"thetanet/internal/topology"
	"thetanet/internal/topology/walls"
)

// traffic is who needs to reach whom. Its nodes are those of the base network.
type traffic struct {
	// terminals are the nodes to connect.
	terminals []topology.NodeID
	// sinks is empty unless the sensors report to them.
	sinks []topology.NodeID
	// partners holds, for each node, those that send to it. Unless isOneWay, it also sends to them.
	partners [][]topology.NodeID
	isOneWay bool
	// connectable says which nodes some choice of relays connects.
	connectable topology.Reachability
}

func trafficOf(setup *sim.Setup, connectable topology.Reachability) traffic {
	s, base := setup.Scenario, setup.Topology
	t := traffic{
		terminals:   slices.Concat(base.Sensors, setup.Sinks()),
		partners:    make([][]topology.NodeID, len(base.Points)),
		connectable: connectable,
	}
	switch pairs := s.Traffic.Pairs; {
	case s.HasClasses():
		t.addClasses(setup)
	case pairs.Mode == scenario.PairsSink:
		t.addReports(base, setup.Sinks())
	case pairs.Mode == scenario.PairsList:
		t.addListed(base, pairs.List)
	case pairs.Mode == scenario.PairsVisible:
		t.addVisible(base)
	default:
		t.addAll(base)
	}
	return t
}

// addClasses takes the union of the classes' pairs. A class that draws its pairs counts as one among all the sensors.
// A sensor that is in no class must still be connected.
func (t *traffic) addClasses(setup *sim.Setup) {
	base := setup.Topology
	has := func(mode string) bool {
		uses := func(c *sim.Class) bool { return c.Pairs.Mode == mode && c.Messages != 0 }
		return slices.ContainsFunc(setup.Classes(), uses)
	}
	switch {
	case has(scenario.PairsAny):
		t.addAll(base)
	case has(scenario.PairsVisible):
		t.addVisible(base)
	default:
		t.isOneWay = true
	}
	if setup.Scenario.NeedsOnlySinks() {
		t.sinks = setup.Sinks()
		t.terminals = slices.Concat(t.sinks, lists.Filter(base.Sensors, t.connectable.ToAny(t.sinks)))
	}
	isAdded := map[flow]bool{}
	for _, class := range setup.Classes() {
		for from, to := range class.Ends() {
			f := t.throughConnectableSink(base, class, flow{from, to})
			if f.from == f.to || isAdded[f] || !t.connectable.Reaches(f.from, f.to) || t.isDrawn(f) {
				continue
			}
			isAdded[f] = true
			t.terminals = append(t.terminals, f.from, f.to)
			t.partners[f.to] = append(t.partners[f.to], f.from)
		}
	}
	t.terminals = lists.Distinct(t.terminals)
}

// throughConnectableSink gives a report or a command the nearest sink to which relays can connect its sensor.
func (t *traffic) throughConnectableSink(base *topology.Topology, class *sim.Class, f flow) flow {
	sinkOf := func(sensor topology.NodeID) topology.NodeID {
		isConnectable := func(sink topology.NodeID) bool { return t.connectable.Reaches(sensor, sink) }
		return base.NearestSink(sensor, class.Sinks(), isConnectable)
	}
	switch {
	case class.Pairs.Mode == scenario.PairsSink:
		f.to = sinkOf(f.from)
	case class.UsesSinks():
		f.from = sinkOf(f.to)
	}
	return f
}

// isDrawn reports whether a class that draws its pairs has already added this one, which then goes both ways.
func (t *traffic) isDrawn(f flow) bool {
	return !t.isOneWay && (slices.Contains(t.partners[f.to], f.from) || slices.Contains(t.partners[f.from], f.to))
}

// addReports assigns each sensor to the nearest sink to which relays can connect it. A sensor with none is left out.
func (t *traffic) addReports(base *topology.Topology, sinks []topology.NodeID) {
	t.terminals, t.sinks = slices.Clone(sinks), sinks
	t.isOneWay = true
	for _, sensor := range base.Sensors {
		isConnectable := func(sink topology.NodeID) bool { return t.connectable.Reaches(sensor, sink) }
		nearest := base.NearestSink(sensor, sinks, isConnectable)
		if isConnectable(nearest) && nearest != sensor {
			t.terminals = append(t.terminals, sensor)
			t.partners[nearest] = append(t.partners[nearest], sensor)
		}
	}
}

func (t *traffic) addListed(base *topology.Topology, pairs [][2]string) {
	t.isOneWay = true
	for _, names := range pairs {
		from, to := base.Lookup(names[0]), base.Lookup(names[1])
		if from == topology.NoNode || to == topology.NoNode {
			continue // only a scenario that sends nothing gets here with such an id
		}
		t.terminals = append(t.terminals, from, to)
		if from != to && t.connectable.Reaches(from, to) && !slices.Contains(t.partners[to], from) {
			t.partners[to] = append(t.partners[to], from)
		}
	}
}

func (t *traffic) addVisible(base *topology.Topology) {
	search := walls.NewFinder(base.Points, base.Walls).NewSearch()
	for _, a := range base.Sensors {
		search(a, topology.NoLimit, func(b topology.NodeID) {
			if a < b && base.Kinds[b] == topology.Sensor && t.connectable.Reaches(a, b) && base.Sees(a, b) {
				t.partners[a] = append(t.partners[a], b)
			}
		})
	}
}

// addAll needs no memory for each pair, as the sensors of a component share one list.
func (t *traffic) addAll(base *topology.Topology) {
	for _, sensors := range t.connectable.Partition(base.Sensors) {
		for i, sensor := range sensors {
			t.partners[sensor] = slices.Clip(sensors[i+1:])
		}
	}
}

// pairs counts each pair once, whichever way it sends.
func (t *traffic) pairs() (count int64) {
	for _, partners := range t.partners {
		count += int64(len(partners))
	}
	return count
}
