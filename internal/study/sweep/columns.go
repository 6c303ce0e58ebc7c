package sweep

import (
	"fmt"
	"math"
	"strings"

	"thetanet/internal/base/format"
)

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
	// caveats says, for each setting, what its mean rests on where that is not plain.
	caveats []string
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
			c.caveats = append(c.caveats, row.caveat(i))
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

// caveat tells of a figure that only some runs have, and of how a lifetime is known.
func (row Row) caveat(figure int) string {
	runs := row.Estimates[figure].Runs
	if runs == 0 {
		return ""
	}
	var parts []string
	if runs < row.Finished {
		parts = append(parts, format.Count(runs)+" of "+format.Counted(row.Finished, "run"))
	}
	if figures[figure].column == "lifetime" {
		parts = append(parts, lifetimeKinds(row.Estimates[figureIndex("lifetime_observed")].Runs, runs))
	}
	return strings.Join(parts, "; ")
}

func lifetimeKinds(observed, runs int) string {
	switch observed {
	case runs:
		return "observed"
	case 0:
		return "projected"
	}
	return format.Count(observed) + " observed, " + format.Count(runs-observed) + " projected"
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

func (c column) cell(setting int) string { return c.text(c.estimates[setting]) + c.aside(setting) }

func (c column) aside(setting int) string {
	if c.caveats == nil || c.caveats[setting] == "" {
		return ""
	}
	return " (" + c.caveats[setting] + ")"
}

// amount is text with its unit.
func (c column) amount(e Estimate) string {
	if c.shownSymbol() == "%" {
		return c.text(e) + "%"
	}
	return strings.TrimSpace(c.text(e) + " " + c.shownSymbol())
}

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
