package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/input/scenario"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/routing"
	"thetanet/internal/run"
	"thetanet/internal/sim"
	"thetanet/internal/study/planner"
	"thetanet/internal/testkit/installations"
)

// townArea has about 1,000 sensors.
const townArea = "area: [-1.4801, 53.37394, -1.4599, 53.38606]\n"

// unusedSeed is the first of those on which no plan is checked.
const unusedSeed = 1000

// reliability prints the figures of docs/reliability.md.
func (b *bench) reliability() {
	const readings = "duration: 2h\nradio: {preset: cc2420}\ntraffic: {sink: n2292, interval: 5m}\n"
	square := b.sheffield() + squareArea + quiet + readings
	quarter := strings.Replace(string(must(os.ReadFile("scenarios/plan.yaml"))), "data/quarter.wkt",
		strconv.Quote(must(filepath.Abs("scenarios/data/quarter.wkt"))), 1)
	for _, site := range []struct {
		name, scenario string
		sets           []string
	}{
		{"quarter", quarter, nil}, {"square", square, nil}, {"square, leaves", square, []string{"nodes.leaves=all"}},
	} {
		p := b.plan(site.scenario, append(site.sets, "plan.reliability=99%")...)
		chances := installations.AsPlanned(b.setUp(p)).Chances(unusedSeed, 20_000, "")
		row(site.name, "%d relays in %.1f s, met: %t; worst sensor %.4f, by the twin %.4f, with the router %.4f",
			p.Relays, p.seconds, p.IsMet, p.Reliability.Chance, leastOf(chances), *p.Reliability.WithRouter)
		b.simulateRPL(p)
	}
	b.misplace(b.plan(square, "plan={reliability: 99%, tolerance: 2m}"))

	town := b.plan(b.sheffield()+townArea+quiet+readings, "plan.reliability=99%")
	reachable := lists.Filter(town.EachSensor, func(s planner.Sensor) bool { return s.Unreachable == "" })
	row("town", "%d relays for %d sensors in %.0f s, %.0f MiB; %d are unreachable, and the worst other has %.4f",
		town.Relays, town.Sensors, town.seconds, town.spent.mebibytes(), len(town.Unreachable),
		slices.Min(lists.Map(reachable, func(s planner.Sensor) float64 { return *s.Chance })))
}

func leastOf(chances map[string]float64) float64 {
	return slices.Min(slices.Collect(maps.Values(chances)))
}

func (b *bench) setUp(p planned) *sim.Setup {
	s := must(scenario.Load(b.write("planned.yaml", p.scenario), routing.BuiltIn))
	return must(run.Prepare(s, nil)).Setup
}

// simulateRPL counts the messages that are sent while the network forms, too.
func (b *bench) simulateRPL(p planned) {
	const seeds = 60
	var sent, delivered uint64
	worst := 1.0
	for seed := range seeds {
		ran := b.simulate(p.scenario, "routing.algorithm=rpl", "duration=2h", "engine=inline",
			"output={journeys: none, report: false}", fmt.Sprint("seed=", unusedSeed+seed))
		sent += ran.Sent
		delivered += ran.Delivered
		worst = min(worst, float64(ran.Delivered)/float64(ran.Sent))
	}
	row("", "rpl on %d seeds of two hours delivers %s, and %.4f on the worst",
		seeds, format.Percent(delivered, sent), worst)
}

// misplace moves every relay by up to the tolerance, and draws installations there.
func (b *bench) misplace(p planned) {
	const trials, draws = 200, 1000
	setup := b.setUp(p)
	var relays []string
	check(runfolder.ReadTable(b.path("plan"), planner.RelaysFile, func(r *runfolder.Row) {
		relays = append(relays, r.Text("id"))
	}))
	promised := lists.Filter(p.EachSensor, func(s planner.Sensor) bool { return *s.Chance >= p.Reliability.Required })
	pooled, worst := map[string]float64{}, 1.0
	for trial := range uint64(trials) {
		chances := installations.Misplaced(setup, relays, p.Tolerance, trial).Chances(unusedSeed+trial*draws, draws, "")
		for _, sensor := range promised {
			pooled[sensor.ID] += chances[sensor.ID] / trials
			worst = min(worst, chances[sensor.ID])
		}
	}
	row("square, tolerance: 2m", "%d relays in %.1f s, met: %t; %d of %d sensors are promised the chance",
		p.Relays, p.seconds, p.IsMet, len(promised), p.Sensors)
	row("", "in %d misplacements, the worst of them has %.4f, and %.3f in its worst one", trials, leastOf(pooled), worst)
}
