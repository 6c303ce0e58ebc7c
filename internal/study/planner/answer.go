package planner

import (
	"cmp"
	"slices"

	"thetanet/internal/radio"
	"thetanet/internal/record/runfolder"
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

	// IsMet is set if all that was asked was verified.
	IsMet bool `json:"met"`
	// Unmet says in words what was not. Unverified repeats the part of it that was not seen to fail either.
	Unmet       []string `json:"unmet"`
	Unverified  []string `json:"unverified"`
	Unreachable []string `json:"unreachable"`
	CutNodes    []string `json:"cut_nodes"`
	// Changes says in words where the plan's scenario departs from the user's, so that it runs.
	Changes []string `json:"changes,omitempty"`
	// Cautions say what a demand that is met still leaves open.
	Cautions []string `json:"cautions,omitempty"`

	Routes       *Routes       `json:"routes,omitempty"`
	Simulation   Simulation    `json:"simulation"`
	Alternatives []Alternative `json:"alternatives"`
	LongPairs    []LongPair    `json:"long_pairs,omitempty"`
	Cuts         []Cut         `json:"cuts"`
	EachSensor   []Sensor      `json:"each_sensor"`
	Warnings     []string      `json:"warnings"`

	// Breaches describes the first messages that broke a proven guarantee, which is a fault in simd.
	Breaches []string `json:"breaches,omitempty"`

	// loneSink is the id of the node that all traffic depends on, or "".
	loneSink string
	// areDeathsUntried is set if the router might miss a way round a dead node, for all that is known.
	areDeathsUntried bool
	keepsToOneSink   bool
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
	// IsProlonged is set if the traffic was kept up beyond the scenario's, to reach a steady state.
	IsProlonged bool `json:"prolonged"`
	// Seconds is for how long the traffic was simulated, on the seed with the least.
	Seconds float64 `json:"seconds"`
	Seeds   []Seed  `json:"seeds"`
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

// LongPair is one that no relays bring within the detour, with the least that any could give it.
type LongPair struct {
	A    string  `json:"a"`
	B    string  `json:"b"`
	Best float64 `json:"best"`
}

func (j *Job) answer(chosen layout, trials []trial, layouts []layout, draft string) (*Answer, error) {
	s, trips := j.scenario, j.chooseTrips()
	e := j.evidenceOf(chosen, trials, trips)
	verdict := j.judge(e)
	a := &Answer{
		Format: Format, Version: Version, Name: s.Name, Seed: s.Seed,
		Relays: len(chosen.Relays), OwnRelays: j.base.Relays(), Sensors: len(trials[0].sensors),
		Range: j.links.metres, Margin: j.links.margin, Detour: s.Plan.Detour, Survive: s.Plan.Survive,
		ThroughWalls: j.links.passesWalls, Sinks: namesOf(j.base, j.traffic.sinks),
		IsMet: verdict.isMet(), Cautions: j.cautions(verdict), Routes: e.routes, Simulation: simulationOf(trials),
		Unreachable: []string{}, CutNodes: []string{}, Cuts: e.cuts, LongPairs: j.longPairs(chosen),
		Warnings: append([]string{}, j.storedWarnings...),
		loneSink: j.loneSink(), areDeathsUntried: j.areDeathsUntried(trials), keepsToOneSink: j.keepsToOneSink(),
	}
	a.Unmet, a.Unverified = verdict.sentences()
	a.addSensors(trials, e.unreachable)
	for _, cut := range a.Cuts {
		a.CutNodes = append(a.CutNodes, cut.ID)
	}
	for _, t := range trials {
		a.Breaches = append(a.Breaches, t.summary.Bounds.Breaches...)
	}
	var err error
	a.Alternatives, err = j.alternatives(layouts, e, trips, draft)
	return a, err
}

// evidenceOf takes at least one trial, which need not have been simulated.
func (j *Job) evidenceOf(l layout, trials []trial, trips sample) evidence {
	planned := j.asPlanned(l.Result)
	return evidence{
		layout: l, trials: trials, unreachable: j.unreachable(planned, trials),
		cuts: j.cutsOf(planned, trials), routes: j.route(trials[0].network, trips),
	}
}

// longPairs lists the worst first.
func (j *Job) longPairs(l layout) (pairs []LongPair) {
	for _, pair := range l.Unmet {
		pairs = append(pairs, LongPair{j.base.Names[pair.A], j.base.Names[pair.B], pair.Best})
	}
	slices.SortStableFunc(pairs, func(p, q LongPair) int { return cmp.Compare(q.Best, p.Best) })
	return pairs
}

func (j *Job) cautions(v verdict) (cautions []string) {
	s := j.scenario
	if len(s.Failures.List) > 0 || s.Failures.Random.Count > 0 {
		cautions = append(cautions, "The check leaves out the scenario's own failures; "+
			"run the plan's scenario to see them.")
	}
	isTold := s.SendsHellos() || s.Failures.Repair > 0
	learnsByLosses := !j.isIdeal() && !isTold && j.unrelayed.Router.TakesOnePath()
	if v.isMet() && s.Plan.Survive > 0 && learnsByLosses {
		cautions = append(cautions, "A dead node's neighbours learn of its death only by losing messages to it; "+
			"set topology.discovery: hello to spare those.")
	}
	return cautions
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
	all := Simulation{
		Radio: trials[0].summary.Radio, Dropped: map[string]uint64{},
		IsShortened: trials[0].isShortened, Seconds: trials[0].checkedUntil(),
	}
	for _, t := range trials {
		summary := t.summary
		all.IsProlonged = all.IsProlonged || t.isProlonged
		all.Seconds = min(all.Seconds, t.checkedUntil())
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

func (a *Answer) isIdeal() bool { return radio.IsIdeal(a.Simulation.Radio) }
