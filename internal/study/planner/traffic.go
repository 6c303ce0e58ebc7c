package planner

import (
	"slices"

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
	base, pairs := setup.Topology, setup.Scenario.Traffic.Pairs
	t := traffic{
		terminals:   slices.Concat(base.Sensors, setup.Sinks()),
		partners:    make([][]topology.NodeID, len(base.Points)),
		connectable: connectable,
	}
	switch pairs.Mode {
	case scenario.PairsSink:
		t.addReports(base, setup.Sinks())
	case scenario.PairsList:
		t.addListed(base, pairs.List)
	case scenario.PairsVisible:
		t.addVisible(base)
	default:
		t.addAll(base)
	}
	return t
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
			t.partners[sensor] = sensors[i+1:]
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
