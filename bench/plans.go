package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/study/planner"
)

// planned is one plan of simd.
type planned struct {
	planner.Answer
	// seconds is the median, and spent the last round's.
	seconds float64
	spent   cost
	// scenario is the plan's own, and can be written anywhere.
	scenario string
}

func (b *bench) plan(scenario string, sets ...string) (p planned) {
	dir := b.path("plan")
	args := simdArgs("plan", b.write("unplanned.yaml", scenario), dir, sets)
	p.seconds = b.inTurn(func() float64 {
		_, p.spent = execute(nil, b.path("simd"), args...)
		return p.spent.elapsed
	})[0]
	readJSON(dir, planner.AnswerFile, &p.Answer)
	text := string(must(os.ReadFile(filepath.Join(dir, planner.ScenarioFile))))
	relays := strconv.Quote(filepath.Join(dir, planner.RelaysFile))
	p.scenario = strings.Replace(text, "file: "+planner.RelaysFile, "file: "+relays, 1)
	return p
}

// plans prints the figures of docs/planning.md.
func (b *bench) plans() {
	square := b.sheffield() + squareArea + quiet
	for _, asked := range []string{"{detour: 0}", "{detour: 0, survive: 1}", "{detour: 2}", "{detour: 1.5}"} {
		p := b.plan(square+"topology: {range: 50}\ntraffic: {messages: all}\nmeasure: [geodesic]\n", "plan="+asked)
		run := b.simulate(p.scenario)
		row("square, 50 m, "+asked, "%d relays in %.1f s; delivered %s of %s; ÷ geodesic: mean %.2f, max %.2f",
			p.Relays, p.seconds, format.Count(run.Delivered), format.Count(run.Sent),
			run.StretchGeodesic.Mean, run.StretchGeodesic.Max)
		if p.Survive > 0 {
			b.tryEachFailure(p, run)
		}
	}

	for _, sleeps := range []string{"false", "true"} {
		p := b.plan(square+"duration: 1d\ntraffic: {sink: n2292, interval: 5m}\nplan: {detour: 0, seeds: 10}\n",
			"radio={preset: cc2420, low_power_listening: "+sleeps+"}")
		all, worst := p.Simulation, p.Simulation.Seeds[0]
		for _, seed := range all.Seeds {
			if seed.Sent-seed.Delivered > worst.Sent-worst.Delivered {
				worst = seed
			}
		}
		row("square, cc2420, low_power_listening: "+sleeps,
			"%d relays in %.1f s; the worst seed delivers %s of %s; shortest lifetime %s",
			p.Relays, p.seconds, format.Count(worst.Delivered), format.Count(worst.Sent),
			format.Seconds(all.Lifetime.Seconds))
	}

	p := b.plan(b.sheffield() + quiet + "topology: {range: 100}\nplan: {detour: 0}\ntraffic: {messages: 10000}\n")
	run := b.simulate(p.scenario)
	row("city, 100 m, {detour: 0}", "%d relays in %.1f s; delivered %s of %s connected",
		p.Relays, p.seconds, format.Count(run.Delivered), format.Count(run.Connected))
}

// tryEachFailure sends all pairs with each node of the last run dead in turn, and with no repair.
func (b *bench) tryEachFailure(p planned, healthy outcome) {
	var ids, kinds []string
	check(runfolder.ReadTable(b.path("run"), runfolder.NodesFile, func(r *runfolder.Row) {
		ids, kinds = append(ids, r.Text("id")), append(kinds, r.Text("kind"))
	}))
	lost := 0
	for i, id := range ids {
		others := int(healthy.Sent)
		if kinds[i] == "sensor" {
			others -= 2 * (healthy.Sensors - 1)
		}
		run := b.simulate(p.scenario, fmt.Sprintf("failures.list=[{node: %q, at: 0s}]", id),
			"measure=[]", "engine=inline")
		lost += others - int(run.Delivered)
	}
	row("", "each of its %d nodes dead in turn: %d messages between the others are lost", len(ids), lost)
}
