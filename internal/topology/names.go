package topology

import (
	"slices"
	"strconv"
	"strings"
)

// nameNodes takes the sensors' names and then those of the user's relays, each with its node or NoNode.
func (t *Topology) nameNodes(names []string, sensors int, nodeOf func(i int) NodeID) {
	t.Names, t.Kinds = make([]string, len(t.Points)), slices.Repeat([]Kind{Relay}, len(t.Points))
	t.Sensors, t.Merged = make([]NodeID, 0, sensors), map[string]NodeID{}
	isNamed := make([]bool, len(t.Points))
	var buried, merged, merges [2][]string // by kind
	unnamed := len(t.Points)
	for i, name := range names {
		kind := Relay
		if i < sensors {
			kind = Sensor
		}
		switch node := nodeOf(i); {
		case node == NoNode:
			buried[kind] = append(buried[kind], name)
		case isNamed[node]:
			t.Merged[name] = node
			merged[kind] = append(merged[kind], name)
			merges[kind] = append(merges[kind], name+" into "+t.Names[node])
		default:
			t.Names[node], t.Kinds[node] = name, kind
			isNamed[node] = true
			unnamed--
			if kind == Sensor {
				t.Sensors = append(t.Sensors, node)
			}
		}
	}
	cornerNames := numberedNames("relay-", unnamed, names)
	for node := range t.Names {
		if !isNamed[node] {
			t.Names[node], cornerNames = cornerNames[0], cornerNames[1:]
		}
	}
	t.Buried, t.MergedSensors = buried[Sensor], merged[Sensor]
	t.warn(buried[Sensor], "sensor lies inside an obstacle and is left out",
		"sensors lie inside obstacles and are left out", InsideAdvice("nodes"))
	t.warn(buried[Relay], "relay lies inside an obstacle and is left out",
		"relays lie inside obstacles and are left out", InsideAdvice("relays"))
	t.warn(merges[Sensor], "sensor shares another's place and is merged with it",
		"sensors share others' places and are merged with them",
		"each sends its own messages, through one shared radio and battery; "+
			"different heights, with nodes.heights, keep them apart")
	t.warn(merges[Relay], "relay shares another node's place and is merged with it",
		"relays share other nodes' places and are merged with them")
}

// numberedNames counts from 0 after a prefix, which grows until no taken name could clash.
func numberedNames(prefix string, count int, taken []string) []string {
	if count == 0 {
		return nil
	}
	for slices.ContainsFunc(taken, func(name string) bool {
		number, found := strings.CutPrefix(name, prefix)
		return found && strings.Trim(number, "0123456789") == ""
	}) {
		prefix += "_"
	}
	// The names share one allocation.
	var all strings.Builder
	all.Grow(count * (len(prefix) + len(strconv.Itoa(count))))
	names, digits := make([]string, count), make([]byte, 0, 20)
	for i := range names {
		start := all.Len()
		all.WriteString(prefix)
		all.Write(strconv.AppendInt(digits, int64(i), 10))
		names[i] = all.String()[start:]
	}
	return names
}
