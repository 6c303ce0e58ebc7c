package planner

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"

	"thetanet/internal/base/parallel"
	"thetanet/internal/input/scenario"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/run"
	"thetanet/internal/run/metrics"
	"thetanet/internal/scheduler"
	"thetanet/internal/topology"
)

// trial is the check of the planned scenario on one seed.
type trial struct {
	dir      string
	scenario *scenario.Scenario
	network  *network
	cuts     []weakSpot
	routes   routeCheck
	survival survival

	// The rest is of the longest run.
	summary  *runfolder.Summary
	sensors  []Sensor
	caveats  []string
	delivery delivery
	// asWritten is of the first run, which has the scenario's own traffic.
	asWritten delivery
	// thinned is of a run over the whole duration at a lower rate. It is made only if the measured links change
	// after a shortened run's end.
	thinned  *delivery
	workload workload
	// isShortened is set if the scenario has more traffic than was simulated, and isProlonged if less.
	isShortened, isProlonged bool
	isSteady                 bool
}

// journeysShown is enough for the report to choose from.
const journeysShown = 100

// check tries the planned scenario from its files. Only a real radio differs from seed to seed.
func (j *Job) check(
	ctx context.Context,
	planned *scenario.Scenario,
	relays []relay,
	draft string,
	progress Progress,
) ([]trial, error) {
	seeds := 1
	if !planned.Radio.IsIdeal() {
		seeds = planned.Plan.Seeds
	}
	trials, failures := make([]trial, seeds), make([]error, seeds)
	meter := newMeter(seeds, func(done float64) { progress("Simulating", done) })
	parallel.Each(seeds, func(i int) {
		defer meter.set(i, 1)
		s := withoutFailures(planned)
		s.Seed += uint64(i)
		s.Engine, s.Measure, s.Output = scenario.EngineInline, nil, scenario.Output{}
		if i == 0 {
			s.Output.Journeys = journeysShown
		}
		trials[i] = trial{dir: filepath.Join(draft, "run-"+strconv.Itoa(i)), scenario: s}
		if failures[i] = ctx.Err(); failures[i] == nil {
			failures[i] = j.try(ctx, relays, &trials[i])
		}
	})
	if err := cmp.Or(ctx.Err(), cmp.Or(failures...)); err != nil {
		return nil, err
	}
	if planned.Plan.Survive == 0 || !j.unrelayed.Router.IsProtocol() {
		return trials, nil
	}
	first := &trials[0]
	var err error
	deaths := j.deathsToTry(first.network, first.cuts)
	first.survival, err = j.runDeaths(ctx, first.scenario, first.network, deaths, progress)
	return trials, err
}

func (j *Job) try(ctx context.Context, relays []relay, t *trial) error {
	prepared, err := run.Prepare(t.scenario, nil)
	if err != nil {
		return err
	}
	if err := j.checkPlaces(prepared.Setup.Topology, relays); err != nil {
		return err
	}
	t.network = j.asRun(prepared.Setup)
	t.cuts = j.cutsOn(t.network)
	if err := j.simulateUntilSteady(ctx, prepared, t); err != nil {
		return err
	}
	if err := j.simulateThinned(ctx, t); err != nil {
		return err
	}
	t.routes = j.checkRoutes(ctx, t.network)
	if j.scenario.Plan.Survive > 0 && j.unrelayed.Router.TakesOnePath() {
		t.survival = j.walkRoundDeaths(ctx, t.network, j.deathsToTry(t.network, t.cuts))
	}
	return nil
}

// simulateUntilSteady runs the scenario's traffic, or as much as plan.messages allows,
// and more while that shows no steady state.
func (j *Job) simulateUntilSteady(ctx context.Context, prepared *run.Prepared, t *trial) (err error) {
	w := workloadOf(prepared.Setup)
	t.workload = w
	if most := int64(j.scenario.Plan.Messages); w.messages > most {
		t.isShortened = true
		if prepared, err = run.Prepare(w.shortened(t.scenario, most), nil); err != nil {
			return err
		}
	}
	if err := t.simulate(ctx, prepared); err != nil {
		return err
	}
	t.asWritten = t.delivery
	for ctx.Err() == nil {
		t.isSteady = j.isSteady(w, t)
		messages := j.nextLength(w, t)
		if t.isSteady || messages == 0 {
			break
		}
		t.isProlonged = true
		if prepared, err = run.Prepare(w.prolonged(t.scenario, messages), nil); err != nil {
			return err
		}
		if err := t.simulate(ctx, prepared); err != nil {
			return err
		}
	}
	return ctx.Err()
}

func (j *Job) simulateThinned(ctx context.Context, t *trial) error {
	if t.workload.spacing == 0 || !j.missesLinkChanges(t) {
		return nil
	}
	s := t.workload.thinned(t.scenario, int64(j.scenario.Plan.Messages))
	s.Output.Journeys = 0
	prepared, err := run.Prepare(s, nil)
	if err != nil {
		return err
	}
	whole := trial{dir: t.dir + "-thinned"}
	t.thinned = &whole.delivery
	return whole.simulate(ctx, prepared)
}

// missesLinkChanges reports whether a survey's links change between the end of a shortened run and that of the traffic.
func (j *Job) missesLinkChanges(t *trial) bool {
	trace := j.radios.Trace
	if !t.isShortened || trace == nil {
		return false
	}
	isMissed := func(at scheduler.Time) bool { return at.Seconds() > t.checkedUntil() && at < t.workload.end }
	return slices.ContainsFunc(trace.Changes, isMissed)
}

// checkedUntil is when the last simulated message started, in seconds.
func (t *trial) checkedUntil() float64 { return t.delivery.lastSent }

func (t *trial) simulate(ctx context.Context, prepared *run.Prepared) (err error) {
	if t.summary, err = prepared.Execute(ctx, run.Options{Out: t.dir}); err != nil {
		return err
	}
	t.caveats = append(metrics.LoadWarnings(prepared.Setup), prepared.LateWarnings(t.summary)...)
	if t.delivery, err = readDelivery(t.dir, t.summary.Seconds); err != nil {
		return err
	}
	t.sensors = nil
	return runfolder.ReadTable(t.dir, runfolder.SensorsFile, func(row *runfolder.Row) {
		t.sensors = append(t.sensors, Sensor{
			ID: row.Text("id"), Sent: uint64(row.Number("sent")), Delivered: uint64(row.Number("delivered")),
			Lifetime: row.Optional("lifetime"),
		})
	})
}

// checkPlaces makes sure that writing the nodes down and reading them back has moved none.
func (j *Job) checkPlaces(network *topology.Topology, relays []relay) error {
	nodes := append([]relay{}, relays...)
	for node, p := range j.base.Points {
		nodes = append(nodes, relay{ID: j.base.Names[node], At: j.base.Grid.Position(p)})
	}
	tolerance := float64(2+j.drift()) * max(network.Grid.Metres(1), j.base.Grid.Metres(1))
	for _, planned := range nodes {
		if node := network.Lookup(planned.ID); node != topology.NoNode {
			at := network.Grid.Position(network.Points[node])
			if math.Hypot(at.X-planned.At.X, at.Y-planned.At.Y) <= tolerance {
				continue
			}
		}
		return fmt.Errorf("the plan's own scenario does not put %q where it was planned, which is a fault in simd; "+
			"please report it with the scenario", planned.ID)
	}
	return nil
}
