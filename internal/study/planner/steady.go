package planner

import (
	"time"

	"thetanet/internal/input/scenario"
	"thetanet/internal/sim"
)

// A network that is not lightly loaded needs so many rounds and messages to show its steady state.
const (
	fewestRounds   = 20
	fewestMessages = 1000
	// amplyManyRounds make a duration its own proof, whatever changes within it.
	amplyManyRounds = 100
)

// workload is the traffic that the user's scenario asks for.
type workload struct {
	messages int64
	// round is the messages in which each sender, or each listed pair, has one.
	round int64
	// spacing is the mean time between messages. It is 0 for a burst, and for saturated senders.
	spacing time.Duration
	// end is when the last message starts, or the duration.
	end time.Duration
}

func workloadOf(plan *sim.Setup) workload {
	s, load := plan.Scenario, plan.Load()
	w := workload{messages: plan.ExpectedMessages(), round: 1, spacing: max(0, time.Duration(s.Traffic.Interval))}
	switch s.Traffic.Pairs.Mode {
	case scenario.PairsSink:
		w.round = int64(max(1, load.Senders))
		w.spacing /= time.Duration(w.round)
	case scenario.PairsList:
		w.round = int64(load.Senders)
	}
	w.end = s.Traffic.Start + load.Span
	if s.Traffic.Interval == scenario.Saturated {
		w.end = s.Duration
	}
	return w
}

// shortened gives the scenario with about so many of its messages.
func (w workload) shortened(given *scenario.Scenario, messages int64) *scenario.Scenario {
	s := *given
	if s.Duration == 0 || s.Traffic.Interval == 0 {
		s.Traffic.Messages = scenario.Count(messages)
		return &s
	}
	span := float64(w.end-s.Traffic.Start) * float64(messages) / float64(w.messages)
	s.Duration = s.Traffic.Start + max(time.Millisecond, time.Duration(span))
	return &s
}

// thinned gives the scenario with about so many messages, spread over all of its time.
func (w workload) thinned(given *scenario.Scenario, messages int64) *scenario.Scenario {
	s := *given
	s.Traffic.Interval = scenario.Interval(float64(s.Traffic.Interval) * float64(w.messages) / float64(messages))
	s.Traffic.Messages = scenario.Count(messages)
	return &s
}

// prolonged gives the scenario with its traffic kept up for so many messages.
func (w workload) prolonged(given *scenario.Scenario, messages int64) *scenario.Scenario {
	s := *given
	s.Traffic.Messages = scenario.Count(messages)
	if s.TrafficTime() <= time.Duration(messages+w.round)*w.spacing {
		s.Duration = 0
	}
	return &s
}

// isSteady reports whether more of the same traffic would fare as this run's did.
func (j *Job) isSteady(w workload, t *trial) bool {
	s, sent := j.scenario, int64(t.summary.Sent)
	switch {
	case w.messages == 0 || s.Traffic.Interval == scenario.Saturated:
		return true
	case w.spacing == 0:
		return !t.isShortened
	case j.isIdeal():
		// No load loses a frame there, so it is enough that each route was tried.
		return sent >= w.round || j.unrelayed.Router.TakesOnePath()
	case sent < w.round:
		return false
	case t.delivery.all.sent == 0 || t.delivery.isLightlyLoaded():
		return true
	case s.Duration > 0 && !t.isShortened && sent >= amplyManyRounds*int64(len(j.base.Sensors)) && sent >= fewestMessages:
		return true
	}
	// A loss of over a tenth settles the verdict, wherever it would end.
	isLongEnough := sent >= max(fewestRounds*w.round, fewestMessages)
	return isLongEnough && (t.delivery.hasLevelledOff() || t.delivery.late.surelyLosesOverATenth())
}

// nextLength gives the messages for a longer run, or 0 if there can be none that is worth it.
func (j *Job) nextLength(w workload, t *trial) int64 {
	if t.isShortened || w.spacing == 0 {
		return 0
	}
	sent := int64(t.summary.Sent)
	wanted := max(4*sent, fewestRounds*w.round, fewestMessages)
	if sent < w.round {
		wanted = w.round
	}
	// Batteries that run out after the user's traffic has ended are no fault of the plan.
	limit := scenario.MaxTime.Seconds()
	if first := firstEmpty(t.summary.Energy); first != nil {
		limit = min(limit, first.Seconds)
	}
	fitting := (limit/2 - j.scenario.Traffic.Start.Seconds()) / w.spacing.Seconds()
	wanted = min(wanted, int64(j.scenario.Plan.Messages), int64(min(fitting, float64(wanted))))
	if wanted <= max(sent, w.messages) {
		return 0
	}
	return wanted
}
