package planner

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"time"

	"thetanet/internal/metrics"
	"thetanet/internal/parallel"
	"thetanet/internal/planner/placement"
	"thetanet/internal/run"
	"thetanet/internal/runfolder"
	"thetanet/internal/scenario"
	"thetanet/internal/topology"
)

// trial is a run of the planned scenario on one seed.
type trial struct {
	dir     string
	network *topology.Topology
	cuts    []placement.Cut
	summary *runfolder.Summary
	sensors []Sensor
	caveats []string
	// isShortened is set if the scenario has more traffic than was simulated.
	isShortened bool
}

const (
	mostMessages = 50_000
	// journeysShown is enough for the report to choose from.
	journeysShown = 100
)

// check runs the planned scenario from its files, with no crashes. Only a real radio differs from seed to seed.
func (j *Job) check(
	ctx context.Context,
	planned *scenario.Scenario,
	relays []relay,
	draft string,
	progress Progress,
) ([]trial, error) {
	seeds := 1
	if planned.Radio.Model != scenario.ModelIdeal {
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
		trials[i].dir = filepath.Join(draft, "run-"+strconv.Itoa(i))
		if failures[i] = ctx.Err(); failures[i] == nil {
			failures[i] = j.simulate(ctx, s, relays, &trials[i])
		}
	})
	return trials, cmp.Or(ctx.Err(), cmp.Or(failures...))
}

func (j *Job) simulate(ctx context.Context, s *scenario.Scenario, relays []relay, t *trial) error {
	prepared, err := run.Prepare(s, nil)
	if err != nil {
		return err
	}
	if expected := prepared.Plan.ExpectedMessages(); expected > mostMessages {
		t.isShortened = true
		if s.Duration > 0 {
			span := float64(s.Duration-s.Traffic.Start) * mostMessages / float64(expected)
			s.Duration = s.Traffic.Start + max(time.Millisecond, time.Duration(span))
		} else {
			s.Traffic.Messages = mostMessages
		}
		if prepared, err = run.Prepare(s, nil); err != nil {
			return err
		}
	}
	t.network = prepared.Plan.Topology
	if err := j.checkPlaces(t.network, relays); err != nil {
		return err
	}
	t.cuts = placement.Cuts(t.network, j.sinksOn(t.network))
	if t.summary, err = prepared.Execute(ctx, run.Options{Out: t.dir}); err != nil {
		return err
	}
	t.caveats = append(metrics.LoadWarnings(prepared.Plan), prepared.LateWarnings(t.summary)...)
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

// on finds a node of the network with no new relay in another.
func (j *Job) on(network *topology.Topology, node topology.NodeID) topology.NodeID {
	return network.Lookup(j.base.Names[node])
}

func (j *Job) sinksOn(network *topology.Topology) (sinks []topology.NodeID) {
	for _, sink := range j.traffic.sinks {
		sinks = append(sinks, j.on(network, sink))
	}
	return sinks
}
