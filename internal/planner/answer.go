package planner

import (
	"cmp"
	"maps"
	"slices"

	"thetanet/internal/runfolder"
	"thetanet/internal/scenario"
)

// Answer is the content of plan.json. Its times are in seconds.
type Answer struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	Name    string `json:"name"`
	Seed    uint64 `json:"seed"`

	// Relays counts those to buy.
	Relays    int `json:"relays"`
	OwnRelays int `json:"own_relays"`
	Sensors   int `json:"sensors"`

	// Range is the longest planned link in metres, or 0 for no limit. Margin is given if that came from the radio.
	Range  float64  `json:"range"`
	Margin *float64 `json:"margin,omitempty"`
	// ThroughWalls is set if links may pass walls.
	ThroughWalls bool     `json:"through_walls,omitempty"`
	Detour       float64  `json:"detour"`
	Survive      int      `json:"survive"`
	Sinks        []string `json:"sinks,omitempty"`

	// Unmet says in words what was asked for and is not achieved.
	Unmet       []string `json:"unmet"`
	Unreachable []string `json:"unreachable"`
	CutNodes    []string `json:"cut_nodes"`
	// Changes says in words where the plan's scenario departs from the user's, so that it runs.
	Changes []string `json:"changes,omitempty"`

	Routes       *Routes       `json:"routes,omitempty"`
	Simulation   Simulation    `json:"simulation"`
	Alternatives []Alternative `json:"alternatives"`
	LongPairs    []LongPair    `json:"long_pairs,omitempty"`
	Cuts         []Cut         `json:"cuts"`
	EachSensor   []Sensor      `json:"each_sensor"`
	Warnings     []string      `json:"warnings"`

	// Breaches describes the first messages that broke a proven guarantee, which is a fault in simd.
	Breaches []string `json:"breaches,omitempty"`
}

// Simulation adds up the runs that check a plan.
type Simulation struct {
	Radio     string `json:"radio"`
	Sent      uint64 `json:"sent"`
	Delivered uint64 `json:"delivered"`
	// Connected counts the messages between sensors that the links connect.
	Connected          uint64            `json:"connected"`
	DeliveredConnected uint64            `json:"delivered_connected"`
	Dropped            map[string]uint64 `json:"dropped"`
	// Lifetime is the first battery to be empty, on the worst seed.
	Lifetime    *runfolder.Lifetime `json:"lifetime,omitempty"`
	IsShortened bool                `json:"shortened"`
	Seeds       []Seed              `json:"seeds"`
	// Caveats say where these figures may mislead.
	Caveats []string `json:"caveats,omitempty"`
}

// Seed is one of those runs.
type Seed struct {
	Seed      uint64   `json:"seed"`
	Sent      uint64   `json:"sent"`
	Delivered uint64   `json:"delivered"`
	Lifetime  *float64 `json:"lifetime,omitempty"`
}

// Sensor is how one sensor's messages fared in all the runs, with its shortest lifetime.
type Sensor struct {
	ID        string   `json:"id"`
	Sent      uint64   `json:"sent"`
	Delivered uint64   `json:"delivered"`
	Lifetime  *float64 `json:"lifetime,omitempty"`
	// Unreachable is the reason, if it is.
	Unreachable string `json:"unreachable,omitempty"`
}

// Cut is a single point of failure, with the most sensors that its death cuts off on any seed.
type Cut struct {
	ID      string `json:"id"`
	Kind    string `json:"kind"`
	CutsOff int    `json:"cuts_off"`
}

// Alternative is the plan for one detour, routed over its planned links alone. Relays is nil if the search gave up.
type Alternative struct {
	Detour float64 `json:"detour"`
	Relays *int    `json:"relays"`
	Routes *Routes `json:"routes,omitempty"`
	// Misses counts in words what it leaves of its demand.
	Misses []string `json:"misses,omitempty"`
}

// LongPair is one that no relays bring within the detour, with the least that any could give it.
type LongPair struct {
	A    string  `json:"a"`
	B    string  `json:"b"`
	Best float64 `json:"best"`
}

func (j *Job) answer(chosen layout, trials []trial, layouts []layout) *Answer {
	s := j.scenario
	a := &Answer{
		Format: Format, Version: Version, Name: s.Name, Seed: s.Seed,
		Relays: len(chosen.Relays), OwnRelays: j.base.Relays(), Sensors: len(trials[0].sensors),
		Range: j.links.metres, Margin: j.links.margin, Detour: s.Plan.Detour, Survive: s.Plan.Survive,
		ThroughWalls: j.links.passesWalls,
		Unreachable:  []string{}, CutNodes: []string{}, Warnings: append([]string{}, j.storedWarnings...),
		Simulation: simulationOf(trials), Cuts: cutsOf(trials),
	}
	for _, sink := range j.traffic.sinks {
		a.Sinks = append(a.Sinks, j.base.Names[sink])
	}
	a.addSensors(trials, j.unreachable(chosen.Network, trials))
	for _, cut := range a.Cuts {
		a.CutNodes = append(a.CutNodes, cut.ID)
	}
	for _, pair := range chosen.Unmet {
		a.LongPairs = append(a.LongPairs, LongPair{j.base.Names[pair.A], j.base.Names[pair.B], pair.Best})
	}
	slices.SortStableFunc(a.LongPairs, func(p, q LongPair) int { return cmp.Compare(q.Best, p.Best) })
	for _, t := range trials {
		a.Breaches = append(a.Breaches, t.summary.Bounds.Breaches...)
	}

	trips := j.chooseTrips()
	a.Routes = j.route(trials[0].network, trips)
	for _, l := range layouts {
		alternative := Alternative{Detour: l.detour}
		if l.Network != nil {
			alternative.Relays, alternative.Routes = new(len(l.Relays)), j.route(l.Network, trips)
			if slices.Equal(l.Relays, chosen.Relays) {
				alternative.Misses = j.misses(l, len(a.Unreachable), len(a.Cuts), len(a.routerFailures(s.Routing.Algorithm)) > 0)
			} else {
				alternative.Misses = j.missesAsPlanned(l, alternative.Routes)
			}
		}
		a.Alternatives = append(a.Alternatives, alternative)
	}
	a.Unmet = j.shortfalls(a)
	return a
}

func (a *Answer) addSensors(trials []trial, reasons map[string]string) {
	a.EachSensor = slices.Clone(trials[0].sensors)
	for i := range a.EachSensor {
		sensor := &a.EachSensor[i]
		for _, t := range trials[1:] {
			other := t.sensors[i]
			sensor.Sent += other.Sent
			sensor.Delivered += other.Delivered
			if other.Lifetime != nil && (sensor.Lifetime == nil || *other.Lifetime < *sensor.Lifetime) {
				sensor.Lifetime = other.Lifetime
			}
		}
		sensor.Unreachable = reasons[sensor.ID]
		if sensor.Unreachable != "" {
			a.Unreachable = append(a.Unreachable, sensor.ID)
		}
	}
}

func simulationOf(trials []trial) Simulation {
	all := Simulation{Radio: trials[0].summary.Radio, Dropped: map[string]uint64{}, IsShortened: trials[0].isShortened}
	for _, t := range trials {
		summary := t.summary
		all.Sent += summary.Sent
		all.Delivered += summary.Delivered
		all.Connected += summary.Connected
		all.DeliveredConnected += summary.DeliveredConnected
		for reason, count := range summary.Dropped {
			all.Dropped[reason] += count
		}
		for _, caveat := range t.caveats {
			if !slices.Contains(all.Caveats, caveat) {
				all.Caveats = append(all.Caveats, caveat)
			}
		}
		seed := Seed{Seed: summary.Seed, Sent: summary.Sent, Delivered: summary.Delivered}
		if first := firstEmpty(summary.Energy); first != nil {
			seed.Lifetime = &first.Seconds
			if all.Lifetime == nil || first.Seconds < all.Lifetime.Seconds {
				all.Lifetime = first
			}
		}
		all.Seeds = append(all.Seeds, seed)
	}
	return all
}

func firstEmpty(energy *runfolder.Energy) *runfolder.Lifetime {
	if energy == nil || energy.Lifetime == nil {
		return nil
	}
	if energy.FirstDeath != nil {
		return energy.FirstDeath
	}
	return &energy.Limiting[0]
}

// cutsOf lists the nodes that are a single point of failure on any seed, the worst first.
func cutsOf(trials []trial) []Cut {
	byID := map[string]Cut{}
	for _, t := range trials {
		for _, cut := range t.cuts {
			id := t.network.Names[cut.Node]
			byID[id] = Cut{id, t.network.Kinds[cut.Node].String(), max(cut.Parted, byID[id].CutsOff)}
		}
	}
	cuts := slices.AppendSeq([]Cut{}, maps.Values(byID))
	slices.SortFunc(cuts, func(a, b Cut) int { return cmp.Or(cmp.Compare(b.CutsOff, a.CutsOff), cmp.Compare(a.ID, b.ID)) })
	return cuts
}

func (a *Answer) isIdeal() bool { return a.Simulation.Radio == scenario.ModelIdeal }
