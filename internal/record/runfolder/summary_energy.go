package runfolder

import (
	"strings"

	"thetanet/internal/base/format"
)

// Energy is what a run's nodes used, and how long their batteries would last.
type Energy struct {
	// These cover all nodes, battery-powered or not. PerDelivered is 0 if nothing was delivered.
	Joules       float64 `json:"joules"`
	PerNode      float64 `json:"joules_per_node"`
	MostPerNode  float64 `json:"joules_max"`
	PerDelivered float64 `json:"joules_per_delivered,omitempty"`
	// Control is the part that was spent on sending and receiving control frames.
	Control float64 `json:"control_joules,omitempty"`
	// Readings and SelfDischarge are the parts that the radios did not use.
	Readings      float64 `json:"reading_joules,omitempty"`
	SelfDischarge float64 `json:"self_discharge_joules,omitempty"`
	// Batteries and Mains are nil where no node has that supply, and in a summary of format 1.
	Batteries *Consumption `json:"batteries,omitempty"`
	Mains     *Consumption `json:"mains,omitempty"`
	// DutyCycle is the mean share of the time for which a battery-powered radio was on.
	DutyCycle  float64   `json:"duty_cycle"`
	FirstDeath *Lifetime `json:"first_death,omitempty"`
	// Lifetime is the time in seconds until the first battery is depleted; Limiting lists the first few.
	Lifetime *float64   `json:"lifetime,omitempty"`
	Limiting []Lifetime `json:"limiting,omitempty"`
	// LifetimeKind is Observed or Projected, where there is a Lifetime.
	LifetimeKind string `json:"lifetime_kind,omitempty"`
	// ProjectedFrom is the start of the period whose mean power is extrapolated.
	ProjectedFrom float64 `json:"projected_from,omitempty"`
}

// Consumption is what the nodes with one kind of supply used.
type Consumption struct {
	Nodes       int     `json:"nodes"`
	Joules      float64 `json:"joules"`
	PerNode     float64 `json:"joules_per_node"`
	MostPerNode float64 `json:"joules_max"`
	// Readings and SelfDischarge are the parts of Joules that the radios did not use.
	Readings      float64 `json:"reading_joules,omitempty"`
	SelfDischarge float64 `json:"self_discharge_joules,omitempty"`
}

// Breakdown says in which shares the energy was used, or is empty if the radios used it all. c may be nil.
func (c *Consumption) Breakdown() string {
	if c == nil || c.Readings+c.SelfDischarge == 0 {
		return ""
	}
	var shares []string
	add := func(use string, joules float64) {
		if joules > 0 {
			shares = append(shares, use+" "+format.Number(100*joules/c.Joules)+"%")
		}
	}
	add("radio", c.Joules-c.Readings-c.SelfDischarge)
	add("readings", c.Readings)
	add("self-discharge", c.SelfDischarge)
	return strings.Join(shares, ", ")
}

// Lifetime is when one node's battery is depleted.
type Lifetime struct {
	Node    string  `json:"node"`
	Seconds float64 `json:"seconds"`
	Kind    string  `json:"kind,omitempty"`
}

const (
	// Observed is the lifetime of a battery that was depleted during the run.
	Observed = "observed"
	// Projected is extrapolated from what the node used during the run.
	Projected = "projected"
)
