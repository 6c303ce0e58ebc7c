package metrics

import (
	"fmt"
	"time"

	"thetanet/internal/base/format"
	"thetanet/internal/input/scenario"
	"thetanet/internal/sim"
)

// describeTraffic says who sends, how often, how much and for how long.
func describeTraffic(p *sim.Setup) string {
	if p.Scenario.Traffic.Messages == 0 {
		return "none"
	}
	load := p.Load()
	text := fmt.Sprintf("%s, %s; %s", whoSends(p, load), howOften(p.Scenario.Traffic), howMuch(p.Scenario, load))
	if start := p.Scenario.Traffic.Start; start > 0 {
		text += ", starting at " + formatTime(start)
	}
	return text
}

func whoSends(p *sim.Setup, load sim.Load) string {
	switch mode, sinks := p.Scenario.Traffic.Pairs.Mode, p.Sinks(); {
	case mode == scenario.PairsSink && len(sinks) == 1:
		return format.Counted(load.Senders, "sensor") + " to " + format.Text(p.Topology.Names[sinks[0]])
	case mode == scenario.PairsSink:
		return format.Counted(load.Senders, "sensor") + " to the nearest of " + format.Counted(len(sinks), "sink")
	case mode == scenario.PairsList:
		return format.Counted(load.Senders, "listed pair")
	case mode == scenario.PairsVisible:
		return "pairs of sensors in sight"
	}
	return "any pairs of sensors"
}

func howOften(t scenario.Traffic) string {
	switch t.Interval {
	case scenario.Saturated:
		return "as fast as the radios can send"
	case 0:
		return "all at once"
	}
	text := "one message every " + formatTime(time.Duration(t.Interval))
	if t.Pairs.Mode == scenario.PairsSink {
		text = "each every " + formatTime(time.Duration(t.Interval))
	}
	if t.Arrivals == scenario.ArrivalsPoisson {
		text += " on average"
	}
	return text
}

func howMuch(s *scenario.Scenario, load sim.Load) string {
	count, isSaturated := format.Counted(load.Messages, "message"), s.Traffic.Interval == scenario.Saturated
	switch {
	case isSaturated && load.Messages == 0:
		return "for " + formatTime(s.TrafficTime())
	case isSaturated && s.Duration > 0:
		return "up to " + count + " in " + formatTime(s.TrafficTime())
	case load.Span == 0:
		return count
	case load.Span < s.TrafficTime():
		return fmt.Sprintf("%s in the first %s of %s", count, formatTime(load.Span), formatTime(s.TrafficTime()))
	case s.Duration > 0 && !hasExactCount(s):
		return "about " + count + " in " + formatTime(load.Span)
	}
	return count + " in " + formatTime(load.Span)
}

// hasExactCount reports whether no random draw has a part in how many messages fit in the duration.
func hasExactCount(s *scenario.Scenario) bool {
	t := s.Traffic
	hasPhases := t.Pairs.Mode == scenario.PairsSink && s.TrafficTime()%time.Duration(max(t.Interval, 1)) != 0
	return t.Arrivals == scenario.ArrivalsPeriodic && t.Jitter == 0 && !hasPhases
}

func formatTime(t time.Duration) string { return format.Seconds(t.Seconds()) }

// trafficWarnings name a count of messages and a duration that defeat each other.
func trafficWarnings(p *sim.Setup) []string {
	s, load := p.Scenario, p.Load()
	t := s.Traffic
	// The scenario itself warns of what it can count without the nodes.
	isWarnedOf := t.Messages > 0 && t.Pairs.Mode != scenario.PairsSink && t.Arrivals == scenario.ArrivalsPeriodic
	switch {
	case t.Messages == 0 || t.Interval == scenario.Saturated:
	case load.Unsent > 0 && !isWarnedOf:
		return []string{fmt.Sprintf("traffic.messages: duration ends the run after about %s of these %s; "+
			"lengthen it, shorten traffic.interval, or remove this key",
			format.Count(load.Messages), format.Counted(load.Messages+load.Unsent, "message"))}
	case stopsEarly(s, load.Span):
		return []string{earlyStopWarning(s, load.Span)}
	}
	return nil
}

// stopsEarly reports whether traffic that lasts for a span leaves enough of the run silent to mislead.
func stopsEarly(s *scenario.Scenario, span time.Duration) bool {
	if lifetimeFollowsTraffic(s) {
		return span < s.TrafficTime()/10*9
	}
	return span < s.TrafficTime()/2
}

func earlyStopWarning(s *scenario.Scenario, span time.Duration) string {
	effect := ""
	if lifetimeFollowsTraffic(s) {
		effect = ", so the projected lifetime is too long"
	}
	return fmt.Sprintf("traffic.messages: the traffic ends after about %s of the run's %s%s; "+
		"remove this key, or duration",
		formatTime(s.Traffic.Start+span), formatTime(s.Duration), effect)
}
