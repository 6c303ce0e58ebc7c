package metrics

import (
	"slices"

	"thetanet/internal/sim"
	"thetanet/internal/topology"
)

// A network sends most of its control frames while it forms, and Trickle timers take far longer than that to slow
// down. So a lifetime is projected from the steady part of the run, and what was spent before it counts once.

// firstHalf gives the checkpoints that leave at least about half of the traffic's time after them.
func firstHalf(run *sim.Sim) []sim.Checkpoint {
	totals, checkpoints := run.Totals(), run.Checkpoints()
	if len(checkpoints) == 0 {
		return nil
	}
	start := checkpoints[0].At
	// With no duration, the run may end somewhat sooner than the checkpoints were planned for.
	latest := start + (totals.Now-start)/5*3
	if late := slices.IndexFunc(checkpoints, func(c sim.Checkpoint) bool { return c.At >= latest }); late >= 0 {
		return checkpoints[:late]
	}
	return checkpoints
}

// controlRate is the control frames a second between two moments.
func controlRate(from, to sim.Checkpoint) float64 {
	return float64(to.ControlFrames-from.ControlFrames) / (to.At - from.At).Seconds()
}

// steadyStart gives the first checkpoint after forming from which control frames
// are about as rare as in the second half of the run. It is nil if the whole run counts.
func steadyStart(run *sim.Sim) *sim.Checkpoint {
	const tolerance = 1.02
	checkpoints, totals := firstHalf(run), run.Totals()
	if len(checkpoints) == 0 {
		return nil
	}
	end := sim.Checkpoint{At: totals.Now, ControlFrames: totals.ControlFrames}
	middle := &checkpoints[len(checkpoints)-1]
	for i, c := range checkpoints {
		if c.At >= totals.FormedAt && controlRate(c, end) <= tolerance*controlRate(*middle, end) {
			return &checkpoints[i]
		}
	}
	return middle
}

// restsOnForming reports whether the run has no steady part, and control frames matter to its batteries.
func restsOnForming(run *sim.Sim) bool {
	const (
		stillFalling    = 1.4
		leastFramesEach = 2
		leastShare      = 0.05
	)
	checkpoints := firstHalf(run)
	if len(checkpoints) == 0 {
		return false
	}
	middle, before := checkpoints[len(checkpoints)-1], checkpoints[max(0, len(checkpoints)-2)]
	end := run.SpentSoFar()
	// So few frames cannot show whether their rate has stopped falling.
	lateFrames := end.ControlFrames - middle.ControlFrames
	isSmallSample := before.At == middle.At || lateFrames < leastFramesEach*uint64(len(end.Nodes))
	isSettling := isSmallSample || run.Totals().FormedAt > middle.At ||
		controlRate(before, middle) > stillFalling*controlRate(middle, end)
	fromBatteries := 0.0
	for node := range end.Nodes {
		if !run.IsMains(topology.NodeID(node)) {
			fromBatteries += end.Nodes[node].Joules - before.Nodes[node].Joules
		}
	}
	return isSettling && end.ControlJoules-before.ControlJoules > leastShare*fromBatteries
}
