package metrics

import (
	"fmt"
	"slices"

	"thetanet/internal/base/format"
	"thetanet/internal/input/scenario"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/sim"
	"thetanet/internal/topology"
)

// withLeaves says what becomes of the guarantees in a network with leaves. Delivery holds as it stands.
func withLeaves(p *sim.Setup, all []runfolder.Guarantee) []runfolder.Guarantee {
	t, promise := p.Topology, p.Router.Promise
	switch corners := t.CornerLeaves(); {
	case len(corners) > 0 && !t.MeetsPaper() && t.Walls.HasAllNodes() && promise.NoStretch != "":
		text := fmt.Sprintf("the theorems need a forwarder at every wall end, and the leaf %s stands at one; "+
			"move it off the wall, or let it forward", format.Text(t.Names[corners[0]]))
		return append(all, runfolder.Guarantee{Name: "leaves", Text: text})
	case promise.Stretch == 0:
		return all
	case !p.Router.TakesOnePath():
		text := "no stretch bound from or to a leaf: " + p.Router.Name + " chooses its own forwarders"
		return append(all, runfolder.Guarantee{Name: "leaves", Text: text})
	}
	text := fmt.Sprintf("with the hops of leaves, such a pair travels at most %g times its distance "+
		"plus %g times those hops", promise.Stretch, promise.Stretch+1)
	const afterStretch = 1
	return slices.Insert(all, afterStretch, runfolder.Guarantee{Name: "leaves", Holds: true, Text: text})
}

// whyLeavesAreUnconnected is empty unless every one of some sensors is a leaf with no link.
func whyLeavesAreUnconnected(p *sim.Setup, disconnected []topology.NodeID) string {
	t := p.Topology
	hasOtherCause := func(node topology.NodeID) bool { return !t.IsLeaf(node) || len(t.Links.Of(node)) > 0 }
	if slices.ContainsFunc(disconnected, hasOtherCause) {
		return ""
	}
	return "a leaf needs a usable link to a node that forwards; place relays with simd plan, or choose fewer " +
		scenario.LeavesKey
}
