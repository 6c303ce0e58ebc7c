package metrics

import (
	"fmt"
	"slices"

	"thetanet/internal/base/lists"
	"thetanet/internal/input/scenario"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/routing/rpl"
	"thetanet/internal/routing/rpl/lowpan"
	"thetanet/internal/sim"
)

// formationWarnings hold no figures of the run, so that a sweep reports each once.
func formationWarnings(run *sim.Sim, s *runfolder.Summary) (warnings []string) {
	if s.Formation == nil || s.Interrupted {
		return nil
	}
	if totals := run.Totals(); totals.Sent > 0 && totals.FirstSentAt < totals.FormedAt {
		warnings = append(warnings, "traffic.start: messages were sent while the network was still forming; "+
			"to measure a formed one, set this key later than the formation time")
	}
	if s.Formation.Unjoined == 0 {
		return warnings
	}
	causes := lists.Map(run.HopsOfUnjoined(), func(hops int) string { return whyUnjoined(run.Scenario, hops) })
	slices.Sort(causes)
	for _, cause := range slices.Compact(causes) {
		warnings = append(warnings, "some nodes had not joined the network when the run ended; "+cause)
	}
	return warnings
}

// whyUnjoined is for a node that is so many hops from what it could join.
func whyUnjoined(s *scenario.Scenario, hops int) string {
	const (
		moreTime = "they may need more time, by traffic.start or duration"
		// leastDeep is the hops at which links of a poor ETX could use up RPL's greatest rank.
		leastDeep = 64
	)
	isRPL, isIdeal := s.Routing.Algorithm == rpl.Algorithm.Name, s.Radio.IsIdeal()
	switch {
	case hops == sim.NoPath:
		return "no working links join them to it, so more time is unlikely to help; simd plan places relays that do"
	case isRPL && hops > lowpan.MostHops:
		return fmt.Sprintf("they are beyond RPL's limit of %d hops from a root; add a sink nearer to them",
			lowpan.MostHops)
	case isRPL && hops >= leastDeep && !isIdeal:
		return fmt.Sprintf("%s, or a nearer sink, as RPL's limit is %d expected transmissions to a root",
			moreTime, lowpan.MostHops)
	}
	return moreTime
}
