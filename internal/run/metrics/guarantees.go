package metrics

import (
	"cmp"
	"fmt"

	"thetanet/internal/base/format"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/sim"
	"thetanet/internal/topology"
)

// guarantees says to how many pairs each applies, unless pairs is nil.
func guarantees(p *sim.Setup, pairs *topology.Census) []runfolder.Guarantee {
	algorithm, promise := p.Router.Name, p.Router.Promise
	unless := ""
	if p.MayFail {
		unless = ", unless the radio loses the message or it meets a lost link"
	}
	if p.Scenario.SendsHellos() && p.Scenario.StartsWithoutLinks() {
		unless = ", unless the radio loses the message or it meets a node " +
			"whose hellos have not found exactly the graph's links"
	}
	if p.Scenario.Routing.HopLimit > 0 {
		unless += ", within routing.hop_limit"
	}
	between := ""
	if p.Topology.HasLeaves() {
		between = "from its first forwarder to its last, "
	}
	inSight, connected := "a pair in sight", "every connected pair"
	if pairs != nil {
		inSight = "a pair whose line stays in the fences' free space (" + inFreeSpace(pairs) + ")"
		connected += " (" + amongPairs(pairs.Connected, pairs) + ")"
	}

	stretch := runfolder.Guarantee{Name: "stretch", Holds: promise.Stretch > 0}
	stretch.Text = cmp.Or(promise.NoStretch, "no stretch bound: "+algorithm+" has none")
	if stretch.Holds {
		bound := cmp.Or(promise.StretchText, fmt.Sprintf("%g times its distance", promise.Stretch))
		if p.Scenario.Is3D() {
			bound += " on the plane"
		}
		stretch.Text = between + inSight + " travels at most " + bound + unless
	}
	delivery := runfolder.Guarantee{Name: "delivery", Holds: promise.Delivery}
	delivery.Text = cmp.Or(promise.NoDelivery, "no delivery guarantee: "+algorithm+" can fail a connected pair")
	if delivery.Holds {
		delivery.Text = connected + " is delivered" + promise.DeliveryText + unless
	}
	all := []runfolder.Guarantee{stretch, delivery}
	switch {
	case promise.Geodesic && pairs != nil:
		text := fmt.Sprintf("every connected pair travels at most %g times its shortest path among the fences%s",
			promise.Stretch, unless)
		all = append(all, runfolder.Guarantee{Name: "fenced_geodesic", Holds: true, Text: between + text})
	case promise.Geodesic:
		text := fmt.Sprintf("every pair travels at most %g times its geodesic%s", promise.Stretch, unless)
		all = append(all, runfolder.Guarantee{Name: "geodesic", Holds: true, Text: between + text})
	case promise.NoGeodesic != "":
		all = append(all, runfolder.Guarantee{Name: "geodesic", Text: promise.NoGeodesic})
	}
	if p.Topology.HasLeaves() {
		all = withLeaves(p, all)
	}
	if p.Scenario.Is3D() && !p.IgnoresGraph() && !p.Router.Headerless {
		all = append(all, runfolder.Guarantee{Name: "in_space", Text: onThePlane(pairs)})
	}
	return all
}

// onThePlane says what a router of the plane cannot promise on a 3D site.
func onThePlane(pairs *topology.Census) string {
	text := "no bound on lengths in three dimensions: the router sees only the plane"
	if pairs == nil || pairs.Crossed == 0 {
		return text
	}
	return text + "; it cannot use links that cross there, which would connect another " +
		amongPairs(pairs.Crossed, pairs)
}

func amongPairs(count int64, pairs *topology.Census) string {
	return fmt.Sprintf("%s of the %s of sensors", format.Count(count), format.Counted(pairs.Total, "pair"))
}

func inFreeSpace(pairs *topology.Census) string {
	if pairs.Sampled > 0 {
		return fmt.Sprintf("about %s, from a sample of %s",
			amongPairs(pairs.InFreeSpace, pairs), format.Count(pairs.Sampled))
	}
	return amongPairs(pairs.InFreeSpace, pairs)
}
