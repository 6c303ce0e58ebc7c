package metrics

import (
	"cmp"
	"math"
	"slices"

	"thetanet/internal/radio"
	"thetanet/internal/sim"
	"thetanet/internal/topology"
)

// Energy is what a run's radios used, and how long their batteries would last.
type Energy struct {
	Joules       float64 `json:"joules"`
	PerNode      float64 `json:"joules_per_node"`
	MostPerNode  float64 `json:"joules_max"`
	PerDelivered float64 `json:"joules_per_delivered"`
	// DutyCycle is the mean share of the time for which a radio on a battery was awake.
	DutyCycle  float64   `json:"duty_cycle"`
	FirstDeath *Lifetime `json:"first_death,omitempty"`
	// Lifetime is the time in seconds until the first battery is empty; Limiting lists the first few.
	Lifetime *float64   `json:"lifetime,omitempty"`
	Limiting []Lifetime `json:"limiting,omitempty"`
}

// Lifetime is when one node's battery is empty.
type Lifetime struct {
	Node    string  `json:"node"`
	Seconds float64 `json:"seconds"`
}

// DutyCycle is the share of a radio's time, while it had power, for which it was awake.
func DutyCycle(u radio.Usage) float64 {
	awake := u.Sending + u.Receiving + u.Listening
	if awake == 0 {
		return 0
	}
	return float64(awake) / float64(awake+u.Sleeping)
}

// ProjectedLifetime is the seconds that a node's battery lasts at its mean power so far, or +Inf.
func ProjectedLifetime(run *sim.Sim, node topology.NodeID, u radio.Usage) float64 {
	battery := run.Scenario.Radio.Battery
	if battery == 0 || u.Joules == 0 || run.IsMains(node) {
		return math.Inf(1)
	}
	return battery / u.Joules * (u.Sending + u.Receiving + u.Listening + u.Sleeping).Seconds()
}

func energyOf(run *sim.Sim, delivered uint64) *Energy {
	const mostLimiting = 5
	e, t, onBattery := &Energy{}, run.Topology, 0
	for node := range topology.NodeID(t.Size()) {
		u := run.Usage(node)
		e.Joules, e.MostPerNode = e.Joules+u.Joules, max(e.MostPerNode, u.Joules)
		if !run.IsMains(node) {
			e.DutyCycle, onBattery = e.DutyCycle+DutyCycle(u), onBattery+1
		}
		if seconds := ProjectedLifetime(run, node, u); !math.IsInf(seconds, 1) {
			e.Limiting = append(e.Limiting, Lifetime{t.Names[node], seconds})
			slices.SortStableFunc(e.Limiting, func(a, b Lifetime) int { return cmp.Compare(a.Seconds, b.Seconds) })
			e.Limiting = e.Limiting[:min(len(e.Limiting), mostLimiting)]
		}
	}
	e.PerNode, e.DutyCycle = e.Joules/float64(t.Size()), e.DutyCycle/float64(max(onBattery, 1))
	if delivered > 0 {
		e.PerDelivered = e.Joules / float64(delivered)
	}
	if totals := run.Totals(); totals.Drained > 0 {
		e.FirstDeath = &Lifetime{t.Names[totals.FirstDrained], totals.FirstDrainedAt.Seconds()}
		e.Lifetime = &e.FirstDeath.Seconds
	} else if len(e.Limiting) > 0 {
		e.Lifetime = &e.Limiting[0].Seconds
	}
	return e
}
