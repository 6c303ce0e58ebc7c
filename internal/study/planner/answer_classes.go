package planner

import (
	"maps"
	"slices"
	"strings"

	"thetanet/internal/base/format"
)

// Class is one traffic class's delivery over all the runs.
type Class struct {
	Sent      uint64 `json:"sent"`
	Delivered uint64 `json:"delivered"`
	// MaxLatency is that of the slowest message that was delivered.
	MaxLatency float64 `json:"max_latency"`
}

func classesOf(checks []seedCheck) map[string]Class {
	classes := map[string]Class{}
	for _, c := range checks {
		for name, own := range c.summary.Classes {
			sum := classes[name]
			sum.Sent += own.Sent
			sum.Delivered += own.Delivered
			sum.MaxLatency = max(sum.MaxLatency, own.Latency.Max)
			classes[name] = sum
		}
	}
	return classes
}

func (a *Answer) classes() string {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(a.Simulation.Classes)) {
		class, text := a.Simulation.Classes[name], "none sent"
		if class.Sent > 0 {
			text = format.Percent(class.Delivered, class.Sent) + " of " + format.Count(class.Sent)
		}
		parts = append(parts, format.Text(name)+" "+text)
	}
	if len(parts) == 0 {
		return ""
	}
	return "By class: " + strings.Join(parts, "; ") + "."
}
