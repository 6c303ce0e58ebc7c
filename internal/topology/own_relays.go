package topology

import (
	"maps"

	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/scene"
)

// WithOwnRelays gives a fenced topology as if its scene had listed some more relays, but on the same grid and with
// no links. They must stand clear of the walls and of the other nodes.
func (t *Topology) WithOwnRelays(relays []scene.Sensor) *Topology {
	places := lists.Map(relays, func(relay scene.Sensor) geom.Point { return t.Grid.Snap(relay.At) })
	more := t.WithRelays(places, []geom.Segment{})
	more.heights = maps.Clone(t.heights)
	for i, relay := range relays {
		more.Names[more.NodeAt(places[i])] = relay.ID
		if more.heights != nil {
			more.heights[places[i]] = relay.Z
		}
	}
	more.Merged = map[string]NodeID{}
	for name, node := range t.Merged {
		more.Merged[name] = more.NodeAt(t.Points[node])
	}
	more.MergedSensors = t.MergedSensors
	more.Buried = t.Buried
	more.Moved = t.Moved
	return more
}
