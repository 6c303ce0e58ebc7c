package planner

import (
	"time"

	"thetanet/internal/input/scenario"
	"thetanet/internal/sim"
)

// A network that is not lightly loaded needs this many rounds and messages to show a steady state.
const (
	minRounds   = 20
	minMessages = 1000
	// ampleRounds is the length from which a run over the whole duration is evidence enough, steady or not.
	ampleRounds = 100
)

// workload is the traffic that the user's scenario asks for.
type workload struct {
	messages int64
	// round is the number of messages in which each sender, or each listed pair, sends one.
	round int64
	// spacing is the mean time between messages. It is 0 for a burst, and for saturated senders.
	spacing time.Duration
	// end is when the last message starts, or the duration.
	end time.Duration
}

func workloadOf(setup *sim.Setup) workload {
	s, load := setup.Scenario, setup.Load()
	w := workload{messages: setup.ExpectedMessages(), round: 1, spacing: max(0, time.Duration(s.Traffic.Interval))}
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

// shortened returns the scenario cut to about that many messages.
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

// thinned returns the scenario with about that many messages, spread over its whole duration.
func (w workload) thinned(given *scenario.Scenario, messages int64) *scenario.Scenario {
	s := *given
	s.Traffic.Interval = scenario.Interval(float64(s.Traffic.Interval) * float64(w.messages) / float64(messages))
	s.Traffic.Messages = scenario.Count(messages)
	return &s
}

// prolonged returns the scenario with its traffic extended to that many messages.
func (w workload) prolonged(given *scenario.Scenario, messages int64) *scenario.Scenario {
	s := *given
	s.Traffic.Messages = scenario.Count(messages)
	if s.TrafficTime() <= time.Duration(messages+w.round)*w.spacing {
		s.Duration = 0
	}
	return &s
}

// isSteady reports whether more of the same traffic would give the same delivery as this run.
func (j *Job) isSteady(w workload, c *seedCheck) bool {
	s, sent := j.scenario, int64(c.summary.Sent)
	switch {
	case w.messages == 0 || s.Traffic.Interval == scenario.Saturated:
		return true
	case w.spacing == 0:
		return !c.isShortened
	case j.isIdeal():
		// The ideal radio loses no frame under load, so it is enough that each route was used.
		return sent >= w.round || j.baseSetup.Router.TakesOnePath()
	case sent < w.round:
		return false
	case c.delivery.all.sent == 0 || c.delivery.isLightlyLoaded():
		return true
	case s.Duration > 0 && !c.isShortened && sent >= max(ampleRounds*int64(len(j.base.Sensors)), minMessages):
		return true
	}
	// A loss of over 10% decides the verdict, whatever the steady state would be.
	isLongEnough := sent >= max(minRounds*w.round, minMessages)
	return isLongEnough && (c.delivery.hasLevelledOff() || c.delivery.late.surelyLosesOverATenth())
}

// nextLength returns the number of messages for a longer run, or 0 if none is possible or useful.
func (j *Job) nextLength(w workload, c *seedCheck) int64 {
	if c.isShortened || w.spacing == 0 {
		return 0
	}
	sent := int64(c.summary.Sent)
	wanted := max(4*sent, minRounds*w.round, minMessages)
	if sent < w.round {
		wanted = w.round
	}
	// A longer run must not deplete a battery that outlasts the user's own traffic.
	limit := scenario.MaxTime.Seconds()
	if first := firstDepleted(c.summary.Energy); first != nil {
		limit = min(limit, first.Seconds)
	}
	fitting := (limit/2 - j.scenario.Traffic.Start.Seconds()) / w.spacing.Seconds()
	wanted = min(wanted, int64(j.scenario.Plan.Messages), int64(min(fitting, float64(wanted))))
	if wanted <= max(sent, w.messages) {
		return 0
	}
	return wanted
}
