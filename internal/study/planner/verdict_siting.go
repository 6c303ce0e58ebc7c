package planner

import (
	"fmt"
	"slices"
	"sync"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/study/planner/placement"
	"thetanet/internal/topology"
)

// sitingShortfalls checks the final layout, without relying on the search.
func (j *Job) sitingShortfalls(e evidence) (found []shortfall) {
	if j.keepOut == nil && j.tooNearOwn == nil {
		return nil
	}
	tooNear := j.separation().Among(slices.Concat(e.Relays, j.ownRelays()))
	var barred, crowded []string
	for i, relay := range j.nameRelays(e.Relays) {
		if j.isKeptOut(relay.At, 0) {
			barred = append(barred, relay.ID)
		}
		if slices.ContainsFunc(tooNear(e.Relays[i]), func(other int32) bool { return int(other) != i }) {
			crowded = append(crowded, relay.ID)
		}
	}
	report := func(ids []string, key string) {
		if len(ids) > 0 {
			found = append(found, shortfall{brief: key + " not kept", sentence: fmt.Sprintf(
				"%s is not kept by %s, which is a bug in simd; please report it with the scenario.", key, someOf(ids))})
		}
	}
	report(barred, "plan.keep_out")
	report(crowded, "plan.separation")
	return found
}

// crowdedShortfalls reports the pairs that the separation keeps over the detour, unless they are not even connected.
func (j *Job) crowdedShortfalls(e evidence) []shortfall {
	pairs := lists.Filter(e.Crowded, func(pair placement.Pair) bool {
		return e.unreachable[j.base.Names[pair.A]] == "" && e.unreachable[j.base.Names[pair.B]] == ""
	})
	if len(pairs) == 0 {
		return nil
	}
	count := format.Counted(len(pairs), "pair")
	return []shortfall{{
		brief: count + " over the detour",
		sentence: fmt.Sprintf("No layout was found that keeps plan.separation and brings %s, such as %s and %s, "+
			"within %g × the %s; lower plan.separation, or raise plan.detour.",
			count, format.Text(j.base.Names[pairs[0].A]), format.Text(j.base.Names[pairs[0].B]),
			e.detour, yardstick(j.scene.Physical.Is3D)),
	}}
}

// suspect is a key that bars sites, with what the sites could achieve without it.
type suspect struct {
	// reason is for plan.json, and fix follows "because of".
	reason, fix string
	without     func() *prospects
}

// prospects are what a relay on every site would achieve.
type prospects struct {
	placement.Limits
	topology.Reachability
}

const (
	keepOutFix    = "plan.keep_out; bar less, or put your own relay there, in relays.list"
	separationFix = "plan.separation; lower it"
)

// findSuspects is quick, as each is only investigated once a demand is not met.
func (j *Job) findSuspects() {
	j.suspects = nil
	add := func(reason, fix string, lifted rules) {
		j.suspects = append(j.suspects, suspect{reason, fix, sync.OnceValue(func() *prospects {
			return j.prospectsWith(lifted)
		})})
	}
	barsSites := j.tooNearOwn != nil && j.base.Relays() > 0
	if j.keepOut != nil {
		add(keptOut, keepOutFix, rules{liftsKeepOut: true})
	}
	if barsSites {
		add(keptApart, separationFix, rules{liftsSeparation: true})
	}
	if j.keepOut != nil && barsSites {
		add(keptOut, "plan.keep_out and plan.separation together; relax both",
			rules{liftsKeepOut: true, liftsSeparation: true})
	}
	if j.tolerance() > 0 {
		add(noClearance, "plan.tolerance; lower it", rules{liftsTolerance: true})
	}
}

// prospectsWith returns nil if there would be too many sites.
func (j *Job) prospectsWith(lifted rules) *prospects {
	other := *j
	other.rules, other.sites = lifted, sites{}
	other.Warnings, other.storedWarnings = nil, nil
	if other.readSites() != nil {
		return nil
	}
	other.links = linkRule{metres: j.links.metres, margin: j.links.margin}
	other.chooseRule()
	if other.findCandidateGraph() != nil {
		return nil
	}
	return &prospects{other.candidates.LimitsOf(j.demand(0)), other.candidates.Reachability()}
}

// blame returns the first suspect without which something would be possible.
func (j *Job) blame(isPossible func(*prospects) bool) (culprit suspect, isFound bool) {
	for _, s := range j.suspects {
		if without := s.without(); without != nil && isPossible(without) {
			return s, true
		}
	}
	return suspect{}, false
}

// whyBarred returns the reason for which a siting key keeps a sensor from every goal, or "".
func (j *Job) whyBarred(sensor topology.NodeID, goals []topology.NodeID, planned *network) string {
	isConnectable := func(goal topology.NodeID) bool { return j.traffic.connectable.Reaches(sensor, goal) }
	if !slices.ContainsFunc(goals, isConnectable) {
		culprit, _ := j.blame(func(p *prospects) bool { return p.ToAny(goals)(sensor) })
		return culprit.reason
	}
	if planned.hasCrowdedGaps {
		return keptApart
	}
	return ""
}

// detourAdvice names the key without which some of the long pairs could meet the detour.
func (j *Job) detourAdvice(l layout) string {
	culprit, isFound := j.blame(func(p *prospects) bool {
		return slices.ContainsFunc(l.Unmet, func(pair placement.Unmet) bool { return p.Detour(pair.Pair) <= l.detour })
	})
	if isFound {
		return ", because of " + culprit.fix + ", or raise plan.detour"
	}
	return "; raise plan.detour, or allow more candidate sites"
}

// bypassAdvice names the key without which some cut nodes could be bypassed.
func (j *Job) bypassAdvice(l layout, ids []string) string {
	if l.HasCrowdedGaps {
		return ", because of " + separationFix + ", or allow more candidate sites"
	}
	limits := sync.OnceValue(func() placement.Limits { return j.candidates.LimitsOf(j.demand(0)) })
	culprit, isFound := j.blame(func(p *prospects) bool {
		return slices.ContainsFunc(ids, func(id string) bool {
			node := l.Network.Lookup(id)
			return node != topology.NoNode && limits().IsCutNode(l.Network.Points[node]) &&
				!p.IsCutNode(l.Network.Points[node])
		})
	})
	if isFound {
		return ", because of " + culprit.fix + ", or increase the range"
	}
	return "; allow more candidate sites, or increase the range"
}
