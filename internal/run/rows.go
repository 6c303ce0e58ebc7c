package run

import (
	"cmp"
	"slices"

	"thetanet/internal/base/parallel"
	"thetanet/internal/input/scenario"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/run/metrics"
	"thetanet/internal/sim"
	"thetanet/internal/topology"
)

func createMessageTable(dir string, s *scenario.Scenario) (*runfolder.MessageTable, error) {
	hasShortest := slices.Contains(s.Measure, scenario.MeasureShortest)
	hasGeodesic := slices.Contains(s.Measure, scenario.MeasureGeodesic)
	return runfolder.CreateMessageTable(dir, hasShortest, hasGeodesic, s.HasClasses())
}

func messageRow(m *sim.Message, names []string) runfolder.EndedMessage {
	return runfolder.EndedMessage{
		ID: m.ID, Source: names[m.Source], Destination: names[m.Destination], EndedAt: names[m.At],
		Visible: m.Visible, Connected: m.Connected, Outcome: m.Outcome, Hops: m.Hops,
		Length: m.Length, Distance: m.Distance, Shortest: m.Shortest, Geodesic: m.Geodesic,
		Stretch: m.StretchOver(m.Distance), Sent: m.Sent, Latency: m.Latency, Bound: m.Bound,
	}
}

// writeNodeTables writes those that have a row for each node. They only read the run.
func writeNodeTables(dir string, run *sim.Sim, tally *metrics.Tally) error {
	var activityErr, sensorsErr error
	parallel.Do(
		func() { activityErr = writeActivity(dir, run) },
		func() { sensorsErr = runfolder.WriteSensors(dir, tally.Sensors(run)) },
	)
	return cmp.Or(activityErr, writeLearntLinks(dir, run), sensorsErr)
}

func writeActivity(dir string, run *sim.Sim) error {
	totals := run.Totals()
	columns := runfolder.ActivityColumns{
		Energy: run.Scenario.Radio.HasEnergy(), Failures: totals.Crashes+totals.Drained > 0,
		BeyondRadio: run.Scenario.Radio.HasEnergyBeyondRadio(),
	}
	return runfolder.WriteActivity(dir, run.Topology, columns, func(node topology.NodeID) runfolder.Activity {
		counts, outages := run.Activity(node), run.Outages(node)
		a := runfolder.Activity{
			Forwarded: int(counts.Forwarded), ControlFrames: int(counts.ControlFrames), Lost: int(counts.Lost),
			Crashes: outages.Crashes,
		}
		if outages.IsDown {
			a.DownSince = new(outages.DownSince)
		}
		if columns.Energy {
			u := run.Usage(node)
			a.Address, a.IsMains = run.Address(node), run.IsMains(node)
			a.Sending, a.Receiving = u.Sending, u.Receiving
			a.Listening, a.Sleeping = u.Listening, u.Sleeping
			a.Off, a.Joules = u.Off, u.Joules
			a.Readings, a.SelfDischarge = u.Readings, u.SelfDischarge
			lifetime := metrics.LifetimeOf(run, node, u)
			a.DutyCycle = metrics.DutyCycle(u)
			a.Lifetime, a.LifetimeKind = lifetime.Seconds, lifetime.Kind
		}
		return a
	})
}

func writeLearntLinks(dir string, run *sim.Sim) error {
	if !run.Scenario.KeepsOwnLinks() {
		return nil
	}
	return runfolder.WriteLearntLinks(dir, run.Topology.Names, run.LearntLinks())
}
