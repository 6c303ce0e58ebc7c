package topology

import (
	"math"
	"slices"

	"thetanet/internal/base/random"
	"thetanet/internal/geometry/spatial"
	"thetanet/internal/topology/walls"
)

// Census counts the ordered pairs of sensors, by what can be promised to them.
type Census struct {
	Total     int64 `json:"total"`
	Connected int64 `json:"connected"`
	// Crossed are those that usable pairs connect, but no links can without crossing.
	Crossed int64 `json:"crossed"`
	// InFreeSpace is estimated from a sample of Sampled pairs, unless that is 0.
	InFreeSpace int64 `json:"in_free_space"`
	Sampled     int64 `json:"sampled,omitempty"`
}

// Census tries every pair of a few hundred sensors, and a seeded sample of more.
func (t *Topology) Census() Census {
	const maxTried, sampleSize = 100_000, 20_000
	count := int64(len(t.Sensors))
	c := Census{Total: count * (count - 1)}
	groups, leafLinks := spatial.Groups[NodeID](t.Links.Backbone().Components()), t.Links.LeafLinks()
	reachability := ReachabilityWithin(groups).WithLeaves(leafLinks)
	c.Connected = reachability.pairsAmong(t.Sensors)
	for _, pair := range t.Crossed {
		groups.Join(pair.A, pair.B)
	}
	c.Crossed = ReachabilityWithin(groups).WithLeaves(leafLinks).pairsAmong(t.Sensors) - c.Connected
	isInFreeSpace := t.InFreeSpace
	if t.HasLeaves() {
		isInFreeSpace = func(from, to NodeID) bool {
			entry, exit, isFound := t.Links.EntryAndExit(reachability, from, to)
			return isFound && t.InFreeSpace(entry, exit)
		}
	}

	if c.Total/2 <= maxTried {
		for i, a := range t.Sensors {
			for _, b := range t.Sensors[:i] {
				isFree := isInFreeSpace(a, b)
				if isFree {
					c.InFreeSpace++
				}
				if t.HasLeaves() { // the way back may use other forwarders
					isFree = isInFreeSpace(b, a)
				}
				if isFree {
					c.InFreeSpace++
				}
			}
		}
		return c
	}
	stream, hits := random.New(t.Options.Seed, "census"), 0
	for range sampleSize {
		i := stream.Below(count)
		j := (i + 1 + stream.Below(count-1)) % count
		if isInFreeSpace(t.Sensors[i], t.Sensors[j]) {
			hits++
		}
	}
	c.Sampled = sampleSize
	c.InFreeSpace = min(c.Connected, int64(math.Round(float64(hits)/sampleSize*float64(c.Total))))
	return c
}

// Unconnected lists the sensors outside the connected component that holds the most of them.
func (t *Topology) Unconnected() []NodeID { return t.DisconnectedOn(t.Links, nil) }

// DisconnectedOn lists the sensors that some links join to no sink or, with no sinks, to the largest component.
func (t *Topology) DisconnectedOn(links *Graph, sinks []NodeID) []NodeID {
	reachability, goals := links.Reachability(), sinks
	if len(sinks) == 0 {
		goals = []NodeID{reachability.InLargestPart(t.Sensors)}
	}
	return slices.DeleteFunc(slices.Clone(t.Sensors), reachability.ToAny(goals))
}

// IsOccludedByWall reports whether a wall hides from one of the sensors a node in range, which the links do not connect
// it to.
func (t *Topology) IsOccludedByWall(sensors []NodeID) bool {
	if !t.HasObstacles() {
		return false
	}
	reachability, search := t.Links.Reachability(), walls.NewFinder(t.Points, nil).NewSearch()
	const maxTried = 1000
	return slices.ContainsFunc(sensors[:min(len(sensors), maxTried)], func(sensor NodeID) (found bool) {
		search(sensor, t.reach(), func(other NodeID) {
			found = found || !t.IsLeaf(other) && !reachability.Reaches(sensor, other) && !t.Sees(sensor, other)
		})
		return found
	})
}
