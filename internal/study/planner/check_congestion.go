package planner

import (
	"cmp"
	"fmt"
	"slices"

	"thetanet/internal/base/format"
	"thetanet/internal/base/outcome"
	"thetanet/internal/record/runfolder"
)

// hotspot names the nodes at which a run is busiest.
type hotspot struct {
	ids []string
	// evidence follows "which".
	evidence string
}

// isCongested reports whether most losses are those that only a busy channel causes.
func (d delivery) isCongested() bool {
	congestion := []string{outcome.QueueFull, outcome.ChannelBusy, outcome.Unfinished}
	return slices.Contains(congestion, d.commonestLoss())
}

// isOverloaded reports whether the messages that miss the service level do so because of other messages.
func (c seedCheck) isOverloaded() bool {
	if c.scenario.Radio.IsIdeal() {
		return false
	}
	isMostlyLate := c.delivery.service.isMostlyLate()
	return !c.delivery.isLightlyLoaded() && (!isMostlyLate || !c.delivery.hasLevelledOff()) ||
		!isMostlyLate && c.delivery.isCongested()
}

// activity is a node's row of a run's table.
type activity struct {
	id              string
	lost, forwarded uint64
}

// readActivity notes a run's batteries and its busiest nodes.
func (c *seedCheck) readActivity() error {
	var nodes []activity
	c.lifetimes = map[string]float64{}
	err := runfolder.ReadTable(c.dir, runfolder.ActivityFile, func(row *runfolder.Row) {
		id := row.Text("id")
		nodes = append(nodes, activity{id, uint64(row.Number("lost")), uint64(row.Number("forwarded"))})
		if c.scenario.Radio.IsIdeal() {
			return
		}
		if seconds := row.Optional("lifetime"); seconds != nil {
			c.lifetimes[id] = *seconds
		}
	})
	c.busiest = hotspotOf(nodes)
	return err
}

// hotspotOf finds the nodes that lose most messages or, if none is lost, those that send most frames.
func hotspotOf(nodes []activity) hotspot {
	var all activity
	for _, node := range nodes {
		all.lost += node.lost
		all.forwarded += node.forwarded
	}
	slices.SortStableFunc(nodes, func(a, b activity) int {
		return cmp.Or(cmp.Compare(b.lost, a.lost), cmp.Compare(b.forwarded, a.forwarded))
	})
	const few = 3
	var found hotspot
	var top activity
	for _, node := range nodes[:min(few, len(nodes))] {
		found.ids = append(found.ids, node.id)
		top.lost += node.lost
		top.forwarded += node.forwarded
	}
	found.evidence = fmt.Sprintf("sent %s of all frames", format.Percent(top.forwarded, all.forwarded))
	if all.lost > 0 {
		found.evidence = fmt.Sprintf("had %s of the losses", format.Percent(top.lost, all.lost))
	}
	return found
}
