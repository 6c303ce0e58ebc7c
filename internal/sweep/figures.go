package sweep

import (
	"fmt"
	"math"
	"strings"

	"thetanet/internal/format"
	"thetanet/internal/runfolder"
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

func formation(s *runfolder.Summary) float64 {
	if s.Formation == nil {
		return math.NaN()
	}
	return s.Formation.Seconds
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

// unit is the ways to show a figure, from the smallest.
type unit []scale

type scale struct {
	symbol string
	size   float64
}

var (
	plain     = unit{{"", 1}}
	share     = unit{{"%", 0.01}}
	seconds   = unit{{"ms", 0.001}, {"s", 1}, {"h", 3600}, {"days", 24 * 3600}}
	joules    = unit{{"mJ", 0.001}, {"J", 1}}
	byteCount = unit{{"bytes", 1}}
)

// suiting gives the largest scale in which a value is at least 2.
func (u unit) suiting(value float64) scale {
	best := u[0]
	for _, s := range u {
		if value >= 2*s.size {
			best = s
		}
	}
	return best
}

// column is a figure over all the settings, in a scale that suits it.
type column struct {
	figure
	scale
	index     int // in figures
	estimates []Estimate
	// isDifference is set if the estimates are of differences from a baseline.
	isDifference bool
}

// columns gives the figures of at least some prominence, but for those that are empty or 0 throughout.
func columns(rows []Row, least prominence) []column {
	var all []column
	for i, f := range figures {
		c, largest := column{figure: f, index: i}, 0.0
		for _, row := range rows {
			c.estimates = append(c.estimates, row.Estimates[i])
			if row.Estimates[i].Runs > 0 {
				largest = max(largest, row.Estimates[i].Mean)
			}
		}
		if c.scale = f.unit.suiting(largest); f.shown >= least && (largest > 0 || i == 0) {
			all = append(all, c)
		}
	}
	return all
}

func (c column) heading() string {
	heading := c.title
	if c.isDifference {
		heading += ", difference"
	}
	if c.symbol == "" {
		return heading
	}
	return heading + " (" + c.shownSymbol() + ")"
}

// shownSymbol keeps a difference of two shares from being read as a share of one of them.
func (c column) shownSymbol() string {
	if c.isDifference && c.symbol == "%" {
		return "percentage points"
	}
	return c.symbol
}

const noValue = "–"

// leastShown is the least interval or difference that is one. Equal runs can differ in the last bits of a sum.
const leastShown = 1e-6

func (c column) cell(setting int) string { return c.text(c.estimates[setting]) }

// text writes an estimate, with the decimals that its interval can vouch for.
func (c column) text(e Estimate) string {
	mean, margin := e.Mean/c.size, e.Margin/c.size
	const mostDecimals = 6
	hasInterval := margin >= leastShown
	switch {
	case e.Runs == 0:
		return noValue
	case !hasInterval && c.isDifference && math.Abs(mean) < leastShown:
		return "0"
	case !hasInterval && mean < 0:
		return "-" + format.Number(-mean)
	case !hasInterval && c.symbol == "%" && mean < 100:
		return format.Number(min(mean, 99.9)) // only the whole is 100
	case !hasInterval:
		return format.Number(mean)
	}
	decimals := min(max(0, 1-int(math.Floor(math.Log10(margin)))), mostDecimals)
	return fmt.Sprintf("%.*f ± %.*f", decimals, mean, decimals, margin)
}
