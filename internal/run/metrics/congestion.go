package metrics

import (
	"thetanet/internal/base/outcome"
	"thetanet/internal/input/scenario"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/routing/rpl"
	"thetanet/internal/sim"
)

// congestionWarnings need three things together, as each is also seen without congestion: control frames take
// most of the airtime, as in a quiet network; messages suffer; and congestion is why, not weak links or crashes.
func congestionWarnings(run *sim.Sim, s *runfolder.Summary) []string {
	c := run.Contention()
	if c.Control.Airtime <= c.Data.Airtime {
		return nil
	}
	lost := avoidableLosses(run, s)
	messages := lost + s.Delivered
	isCongested := isOverPercent(2, c.Data.Congested, messages)
	harm := "wait behind them in the queues"
	if !run.Scenario.Radio.IsIdeal() {
		// A protocol whose own frames cannot get through loses its routes, and then sends no data at all.
		losesRoutes := isOverPercent(5, c.Control.Congested, c.Control.Frames) && isOverPercent(5, lost, messages)
		isCongested = isCongested && isOverPercent(2, lost, messages) || losesRoutes
		harm = "are lost to collisions, a busy channel or full queues"
	}
	if !isCongested {
		return nil
	}
	return []string{"control traffic crowds out the data: control frames take most of the airtime, and messages " +
		harm + "; " + howToSendLess(run.Scenario)}
}

func isOverPercent(percent, part, whole uint64) bool { return 100*part > percent*whole }

// avoidableLosses leaves out the messages that were still in flight, or would have been lost on a quiet channel too.
func avoidableLosses(run *sim.Sim, s *runfolder.Summary) uint64 {
	lost := s.Connected - s.DeliveredConnected
	inFlight := s.Dropped[outcome.Unfinished] + s.Dropped[outcome.Interrupted]
	anyway := s.Dropped[outcome.SourceDown] + run.Recovery().DestinationDown
	return lost - min(lost, inFlight+anyway)
}

func howToSendLess(s *scenario.Scenario) string {
	switch {
	case s.SendsHellos():
		return "lengthen topology.hello.interval or raise topology.hello.doublings, " +
			"and set traffic.start after the formation time"
	case s.Routing.Algorithm == rpl.Algorithm.Name:
		return "in routing.settings, raise dio_interval_min and dio_interval_doublings, lengthen probing_interval, " +
			"or set downward_routes to false if all traffic is to sinks"
	}
	return "have the protocol send them less often"
}
