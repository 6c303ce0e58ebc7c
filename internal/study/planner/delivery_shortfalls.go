package planner

import (
	"cmp"
	"fmt"
	"slices"

	"thetanet/internal/base/format"
	"thetanet/internal/base/outcome"
	"thetanet/internal/input/scenario"
)

// deliveryShortfalls gives the first fault that the simulations show, as the later ones would follow from it.
// If there is none, it gives what they leave open.
func (j *Job) deliveryShortfalls(e evidence) []shortfall {
	if !e.isSimulated() {
		return nil
	}
	trials := slices.Clone(e.trials)
	slices.SortStableFunc(trials, func(a, b trial) int { return cmp.Compare(b.worstLoss(), a.worstLoss()) })
	faults := []func(trial) string{j.emptyBattery, j.routerLosses, j.heavyLosses, j.starvedSenders}
	if len(e.unreachable) == 0 {
		faults = append(faults, unconnectedMessages)
	}
	if sentence := firstSentence(faults, trials); sentence != "" {
		return []shortfall{{brief: "messages lost", sentence: sentence}}
	}
	if sentence := firstSentence([]func(trial) string{j.uncheckedTime, j.unsteadyTraffic}, trials); sentence != "" {
		return []shortfall{{isUnverified: true, brief: "delivery unverified", sentence: sentence}}
	}
	return nil
}

func firstSentence(findings []func(trial) string, trials []trial) string {
	for _, find := range findings {
		for _, t := range trials {
			if sentence := find(t); sentence != "" {
				return sentence
			}
		}
	}
	return ""
}

func (t trial) runs() []delivery {
	if t.thinned != nil {
		return []delivery{t.delivery, t.asWritten, *t.thinned}
	}
	return []delivery{t.delivery, t.asWritten}
}

func (t trial) worstLoss() (worst float64) {
	for _, run := range t.runs() {
		worst = max(worst, run.all.lossShare())
	}
	return worst
}

func (j *Job) emptyBattery(t trial) string {
	first := firstEmpty(t.summary.Energy)
	end := t.workload.end.Seconds()
	if first == nil || t.workload.messages == 0 || first.Seconds >= end {
		return ""
	}
	advice := "raise radio.battery, or lengthen traffic.interval"
	if !j.scenario.Radio.LowPowerListening {
		advice = "set radio.low_power_listening: true, or raise radio.battery"
	}
	return fmt.Sprintf("The battery of %s is empty after %s, and the traffic goes on for %s; %s.",
		format.Text(first.Node), format.Seconds(first.Seconds), format.Seconds(end), advice)
}

// routerLosses are those that no radio's bad luck explains, of an algorithm that only a simulation can try.
func (j *Job) routerLosses(t trial) string {
	d := t.delivery
	text := fmt.Sprintf("With the router %s, %s between connected sensors did not arrive (%s)",
		j.scenario.Routing.Algorithm, format.Counted(d.all.lost, "message"), byReason(d.losses))
	switch {
	case d.losses[outcome.HopLimit] > 0:
		return text + "; " + raiseHopLimit + "."
	case d.all.lost > 0 && j.isIdeal() && !j.unrelayed.Router.TakesOnePath():
		return text + "; " + j.lossAdvice(d) + "."
	}
	return ""
}

func (j *Job) heavyLosses(t trial) string {
	d, when := t.delivery, ""
	switch {
	case d.losesOverATenth() && t.isProlonged:
		when = " once its traffic is kept up"
	case d.losesOverATenth():
	case t.asWritten.all.losesOverATenth():
		d = t.asWritten
	case t.thinned != nil && t.thinned.losesOverATenth():
		d, when = *t.thinned, " over the whole "+format.Seconds(t.workload.end.Seconds())+", with its traffic thinned"
	default:
		return ""
	}
	lost := format.Percent(d.all.lost, d.all.sent) + " of its messages"
	if !d.all.losesOverATenth() {
		lost = format.Percent(d.late.lost, d.late.sent) + " of the last quarter of its messages"
	}
	return fmt.Sprintf("The network loses %s%s%s, which is over a tenth. The commonest loss is %s; %s.",
		lost, j.onSeed(t), when, d.commonestLoss(), j.lossAdvice(d))
}

func (j *Job) starvedSenders(t trial) string {
	for _, d := range t.runs() {
		if len(d.starved) > 0 {
			return fmt.Sprintf("Most of the messages from %s (%s) are lost%s. The commonest loss is %s; %s.",
				format.Counted(len(d.starved), "sensor"), someOf(d.starved), j.onSeed(t),
				d.commonestLoss(), j.lossAdvice(d))
		}
	}
	return ""
}

func unconnectedMessages(t trial) string {
	if t.delivery.unconnected == 0 {
		return ""
	}
	return fmt.Sprintf("On seed %d, no links that work lead to the destinations of %s; raise plan.margin.",
		t.scenario.Seed, format.Counted(t.delivery.unconnected, "message"))
}

func (j *Job) onSeed(t trial) string {
	if j.isIdeal() || j.scenario.Plan.Seeds == 1 {
		return ""
	}
	return fmt.Sprintf(" on seed %d", t.scenario.Seed)
}

// lossAdvice tells forming, load and weak links apart by when the losses come, and by what else is on the air.
func (j *Job) lossAdvice(d delivery) string {
	s := j.scenario
	hasRecovered := d.late.lossShare() <= d.all.lossShare()/2
	congestion := []string{outcome.QueueFull, outcome.ChannelBusy, outcome.Unfinished}
	isCongested := slices.Contains(congestion, d.commonestLoss())
	trace := j.radios.Trace
	switch {
	case s.StartsWithoutLinks() && (hasRecovered || s.Traffic.Start == 0 && d.commonestLoss() == outcome.NoRoute):
		return "set traffic.start later, after the network has formed"
	case j.isIdeal():
		return "try another routing.algorithm"
	case s.Traffic.Interval == 0 || s.Traffic.Interval == scenario.Saturated:
		return "give traffic.interval a time, as the messages now all compete at once"
	case trace != nil && len(trace.Changes) > 0 && !isCongested:
		return "the measured links change with time, and a plan counts on them as they start, " +
			"so plan with a survey of their worst time"
	case isCongested || !d.isLightlyLoaded():
		return "the channel is overloaded, so lengthen traffic.interval, or add sinks"
	}
	return "raise topology.min_success or plan.margin for better links, or try another routing.algorithm"
}

// uncheckedTime is for links that change after a shortened run.
// A thinned run stands for that time only under a light load.
func (j *Job) uncheckedTime(t trial) string {
	if !j.missesLinkChanges(&t) || t.thinned != nil && t.delivery.isLightlyLoaded() {
		return ""
	}
	return fmt.Sprintf("The full traffic was simulated for the first %s of %s, "+
		"and the measured links change after that; %s.",
		format.Seconds(t.checkedUntil()), format.Seconds(t.workload.end.Seconds()), raiseMessages)
}

func (j *Job) unsteadyTraffic(t trial) string {
	if t.isSteady {
		return ""
	}
	sent := format.Counted(t.summary.Sent, "message")
	if int64(t.summary.Sent) < t.workload.round || t.workload.spacing == 0 {
		return fmt.Sprintf("Only %s were simulated, which does not cover all of the traffic; %s.", sent, raiseMessages)
	}
	return fmt.Sprintf("The network is busy, and %s%s did not show it in a steady state; "+
		"%s, or lengthen traffic.interval.",
		sent, j.onSeed(t), raiseMessages)
}
