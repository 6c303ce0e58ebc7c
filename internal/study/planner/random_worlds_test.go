package planner

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

type place struct {
	id      string
	x, y, z float64
}

// world is a small random site with a radio, a router and some demands. Its walls are thin and opaque.
type world struct {
	sensors, sites []place
	walls          [][2]place
	sinks          []string
	isReal         bool
	survive        int
	detour         float64
	settings       []string
	// barred is the centre of a square in which no relay may stand, nor within buffer of it.
	barred             *place
	buffer, separation float64
}

func oneOfThese[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func randomWorld(seed uint64) world {
	r := rand.New(rand.NewPCG(seed, 0))
	w := world{isReal: r.IntN(2) == 0, survive: r.IntN(2), detour: oneOfThese(r, 0, 0, 1.3, 2)}
	const side = 80
	tallest := 0.0
	if w.isReal {
		tallest = oneOfThese(r, 0.0, 0, 40)
	}
	somewhere := func(id string) place {
		centimetres := func(metres float64) float64 { return float64(int(100*metres*r.Float64())) / 100 }
		return place{id, centimetres(side), centimetres(side), centimetres(tallest)}
	}
	for i := range 3 + r.IntN(4) {
		w.sensors = append(w.sensors, somewhere(fmt.Sprint("n", i)))
	}
	for i := range oneOfThese(r, 8, 30, 60) {
		w.sites = append(w.sites, somewhere(fmt.Sprint("site", i)))
	}
	for range r.IntN(3) {
		w.walls = append(w.walls, [2]place{somewhere(""), somewhere("")})
	}
	w.sinks = oneOfThese(r, nil, []string{"n0"}, []string{"n0"}, []string{"n0", "n1"})
	w.chooseSettings(r)
	if r.IntN(3) == 0 {
		w.barred, w.buffer = new(somewhere("")), oneOfThese(r, 0.0, 4)
	}
	w.separation = oneOfThese(r, 0.0, 0, 8, 15)
	return w
}

func (w *world) chooseSettings(r *rand.Rand) {
	set := func(layout string, args ...any) { w.settings = append(w.settings, fmt.Sprintf(layout, args...)) }
	router := oneOfThese(r, "competitive-face", "competitive-face", "greedy", "gpsr", "shortest", "rpl")
	if router == "rpl" && w.sinks == nil {
		w.sinks = []string{"n0"}
	}
	set("routing: {algorithm: %s}", router)

	var topology []string
	sendsHellos := router != "rpl" && router != "shortest" && r.IntN(2) == 0
	hasAcks := sendsHellos || router == "rpl" || r.IntN(4) > 0
	if w.isReal {
		set("radio: {preset: cc2420, shadowing: %d, acks: %t}", oneOfThese(r, 0, 1, 2), hasAcks)
	} else {
		topology = append(topology, fmt.Sprint("range: ", 25+r.IntN(20)))
	}
	if sendsHellos {
		topology = append(topology, "discovery: hello")
	}
	set("topology: {%s}", strings.Join(topology, ", "))
	if router != "rpl" && r.IntN(2) == 0 {
		set("failures: {repair: 1m}")
	}

	if w.sinks == nil {
		set("traffic: {start: 5m, interval: %s, messages: 60}", oneOfThese(r, "5s", "5s", "5s", "4ms"))
		return
	}
	set("traffic: {start: 5m, interval: %s, messages: 60, sink: [%s]}",
		oneOfThese(r, "1m", "1m", "1m", "20ms"), strings.Join(w.sinks, ", "))
}

const seedsOfAWorld = 2

const barredHalfSide = 10

func (w world) keepOut() string {
	if w.barred == nil {
		return "{}"
	}
	x, y := w.barred.x, w.barred.y
	return fmt.Sprintf("{buffer: %g, polygons: [[[%g, %g], [%g, %[3]g], [%[4]g, %[5]g], [%[2]g, %[5]g]]]}",
		w.buffer, x-barredHalfSide, y-barredHalfSide, x+barredHalfSide, y+barredHalfSide)
}

func (w world) scenario() string {
	list := func(places []place) string {
		var items []string
		for _, p := range places {
			items = append(items, fmt.Sprintf("{id: %s, x: %g, y: %g, z: %g}", p.id, p.x, p.y, p.z))
		}
		return "[" + strings.Join(items, ", ") + "]"
	}
	var walls []string
	for _, wall := range w.walls {
		walls = append(walls, fmt.Sprintf("[[%g, %g], [%g, %g]]", wall[0].x, wall[0].y, wall[1].x, wall[1].y))
	}
	return fmt.Sprintf("nodes: {heights: %t, list: %s}\nobstacles: {walls: [%s]}\n"+
		"plan: {survive: %d, detour: %g, seeds: %d, messages: 5000, sites: {list: %s}, separation: %g, keep_out: %s}\n%s\n",
		w.isReal, list(w.sensors), strings.Join(walls, ", "),
		w.survive, w.detour, seedsOfAWorld, list(w.sites), w.separation, w.keepOut(), strings.Join(w.settings, "\n"))
}
