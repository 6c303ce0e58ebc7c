package sweep

import (
	"math"
	"slices"
	"strings"

	"thetanet/internal/record/runfolder"
)

// figure is one number that is taken from each run. To add one, add a line to figures.
type figure struct {
	column, title string
	unit          unit
	shown         prominence
	// of gives NaN where a run has no such figure.
	of func(s *runfolder.Summary) float64
}

type prominence int

const (
	inFiles prominence = iota
	inReport
	onTerminal
)

var figures = []figure{
	{"delivery", "Delivered", share, onTerminal, func(s *runfolder.Summary) float64 { return ratio(s.Delivered, s.Sent) }},
	{"connected", "Pairs that have a path", share, inReport, func(s *runfolder.Summary) float64 { return ratio(s.Connected, s.Sent) }},
	{"stretch", "Stretch", plain, onTerminal, ofDelivered(func(s *runfolder.Summary) float64 { return s.Stretch.Mean })},
	{"stretch_p99", "Stretch, 99th percentile", plain, inReport, ofDelivered(func(s *runfolder.Summary) float64 { return s.Stretch.P99 })},
	{"stretch_max", "Stretch, worst", plain, inFiles, ofDelivered(func(s *runfolder.Summary) float64 { return s.Stretch.Max })},
	{"stretch_shortest", "Length over the shortest path", plain, inReport, ofDelivered(func(s *runfolder.Summary) float64 { return meanOf(s.StretchShortest) })},
	{"stretch_geodesic", "Length over the geodesic", plain, inReport, ofDelivered(func(s *runfolder.Summary) float64 { return meanOf(s.StretchGeodesic) })},
	{"route_hops", "Hops", plain, onTerminal, ofDelivered(func(s *runfolder.Summary) float64 { return s.RouteHops.Mean })},
	{"latency", "Latency", seconds, onTerminal, ofDelivered(func(s *runfolder.Summary) float64 { return s.Latency.Mean })},
	{"latency_p99", "Latency, 99th percentile", seconds, inReport, ofDelivered(func(s *runfolder.Summary) float64 { return s.Latency.P99 })},
	{"hops_per_message", "Hops spent on each message sent", plain, inReport, func(s *runfolder.Summary) float64 { return ratio(s.Hops, s.Sent) }},
	{"retries", "Retries", plain, inReport, func(s *runfolder.Summary) float64 { return float64(s.Retries) }},
	{"collisions", "Collisions", plain, inReport, func(s *runfolder.Summary) float64 { return float64(s.Collisions) }},
	{"joules", "Energy", joules, onTerminal, ofEnergy(func(e *runfolder.Energy) float64 { return e.Joules })},
	{"joules_per_delivered", "Energy for each delivery", joules, inReport, ofDelivered(ofEnergy(func(e *runfolder.Energy) float64 { return e.PerDelivered }))},
	{"duty_cycle", "Duty cycle", share, inReport, ofEnergy(func(e *runfolder.Energy) float64 { return e.DutyCycle })},
	{"lifetime", "Time to the first empty battery", seconds, inReport, ofEnergy(lifetime)},
	{"sent", "Messages sent", plain, inFiles, func(s *runfolder.Summary) float64 { return float64(s.Sent) }},
	{"delivered", "Messages delivered", plain, inFiles, func(s *runfolder.Summary) float64 { return float64(s.Delivered) }},
	{"node_count", "Nodes", plain, inFiles, func(s *runfolder.Summary) float64 { return float64(s.Nodes) }},
	{"link_count", "Links", plain, inReport, func(s *runfolder.Summary) float64 { return float64(s.Links) }},

	{"control_frames", "Control frames", plain, onTerminal, func(s *runfolder.Summary) float64 { return float64(s.ControlFrames) }},
	{"control_joules", "Energy of control frames", joules, inReport, ofEnergy(func(e *runfolder.Energy) float64 { return e.Control })},
	{"formation", "Time to form", seconds, inReport, formation},
	{"recovery", "Time to recover", seconds, inReport, recovery},
	{"largest_state", "Largest state in a node", byteCount, inReport, largestState},
	{"unjoined", "Nodes that never joined", plain, inReport, unjoined},
	{"lifetime_observed", "Lifetime, observed", seconds, inFiles, ofEnergy(lifetimeIf(runfolder.Observed))},
	{"lifetime_projected", "Lifetime, projected", seconds, inFiles, ofEnergy(lifetimeIf(runfolder.Projected))},
}

// figureIndex gives the place in figures of a column, which must exist.
func figureIndex(column string) int {
	return slices.IndexFunc(figures, func(f figure) bool { return f.column == column })
}

// coversOnlyDelivered is true of the figures in which a router that drops its hard pairs looks good.
func (f figure) coversOnlyDelivered() bool {
	return strings.HasPrefix(f.column, "stretch") || strings.HasPrefix(f.column, "latency") || f.column == "route_hops"
}

// firstFigures is how many stand before folder and error in runs.csv. The others follow those, so that no column moves.
const firstFigures = 21

func ratio(part, whole uint64) float64 {
	if whole == 0 {
		return math.NaN()
	}
	return float64(part) / float64(whole)
}

// ofDelivered keeps the zeros of a run that delivered nothing out of the means.
func ofDelivered(of func(*runfolder.Summary) float64) func(*runfolder.Summary) float64 {
	return func(s *runfolder.Summary) float64 {
		if s.Delivered == 0 {
			return math.NaN()
		}
		return of(s)
	}
}

func ofEnergy(of func(*runfolder.Energy) float64) func(*runfolder.Summary) float64 {
	return func(s *runfolder.Summary) float64 {
		if s.Energy == nil {
			return math.NaN()
		}
		return of(s.Energy)
	}
}

// meanOf is NaN for a reference length that was not measured, or that no message had.
func meanOf(spread *runfolder.Spread) float64 {
	if spread == nil || spread.Mean == 0 {
		return math.NaN()
	}
	return spread.Mean
}

func lifetime(e *runfolder.Energy) float64 {
	if e.Lifetime == nil {
		return math.NaN()
	}
	return *e.Lifetime
}

func lifetimeIf(kind string) func(*runfolder.Energy) float64 {
	return func(e *runfolder.Energy) float64 {
		if e.LifetimeKind != kind {
			return math.NaN()
		}
		return lifetime(e)
	}
}

// formation is NaN where the network never formed, which would otherwise look fastest.
func formation(s *runfolder.Summary) float64 {
	if s.Formation == nil || !s.Formation.IsFormed {
		return math.NaN()
	}
	return s.Formation.Seconds
}

func unjoined(s *runfolder.Summary) float64 {
	if s.Formation == nil {
		return math.NaN()
	}
	return float64(s.Formation.Unjoined)
}

// recovery is NaN where the run ended before it showed.
func recovery(s *runfolder.Summary) float64 {
	if s.Failures == nil || s.Failures.Recovery == nil || !s.Failures.Recovery.IsSettled {
		return math.NaN()
	}
	return s.Failures.Recovery.Seconds
}

func largestState(s *runfolder.Summary) float64 {
	if s.LargestState == nil {
		return math.NaN()
	}
	return float64(s.LargestState.Bytes)
}
