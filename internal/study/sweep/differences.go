package sweep

import (
	"math"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/view/chart"
)

// mostCompared is the most settings whose differences are worked out. There can be three for each setting and key.
const mostCompared = 10_000

// pairing sets settings against each other seed by seed. What a seed does to both, such as a hard map, then cancels.
type pairing struct {
	*Manifest
	places map[string]int // of the settings, by their labels
	values []replicates   // by setting
}

func (r *Results) pairing() *pairing {
	p := &pairing{r.Manifest, map[string]int{}, make([]replicates, len(r.Settings))}
	for i, setting := range r.Settings {
		p.places[strings.Join(setting.Labels, "\x00")] = i
		p.values[i] = make(replicates, r.Seeds)
	}
	for _, o := range r.Outcomes {
		p.values[o.Setting][o.Replicate] = o.values
	}
	return p
}

func (p *pairing) hasDifferences() bool {
	return len(p.Settings) > 1 && len(p.Settings) <= mostCompared
}

// partner finds the setting that has another value for one key, and is otherwise the same, down to its seeds.
func (p *pairing) partner(setting int, key, label string) (other int, exists bool) {
	labels := make([]string, len(p.Axes))
	for axis, own := range p.Settings[setting].Labels {
		labels[axis] = own
		if p.Axes[axis] == key {
			labels[axis] = label
		}
	}
	other, exists = p.places[strings.Join(labels, "\x00")]
	return other, exists && other != setting && p.Settings[other].Seed == p.Settings[setting].Seed
}

// table is differences.csv: a row for every two settings that differ in one key. A key with many
// values has each set against its first alone.
func (p *pairing) table() []byte {
	header := append(p.axisColumns(), "compared", "baseline")
	for _, f := range figures {
		header = append(header, f.column+"_difference", f.column+"_ci95", f.column+"_n")
	}
	records := [][]string{header}
	for _, f := range p.factors() {
		baselines := f.labels
		if len(baselines) > chart.DistinctStyles {
			baselines = baselines[:1]
		}
		for baseline, label := range baselines {
			for setting, value := range f.of {
				if other, exists := p.partner(setting, f.key, label); exists && value > baseline {
					records = append(records, p.record(setting, other, f.key, label))
				}
			}
		}
	}
	return encodeCSV(records)
}

func (p *pairing) record(setting, other int, key, baseline string) []string {
	record := append(escaped(p.Settings[setting].Labels), format.EscapeCell(key), format.EscapeCell(baseline))
	for figure := range figures {
		record = append(record, p.values[setting].minus(p.values[other], figure).cells()...)
	}
	return record
}

// against turns a column of means into one of differences from a key's baseline. It is
// not worth showing if they are all 0 or missing.
func (p *pairing) against(c column, f *factor, baseline int) (differences column, isWorthShowing bool) {
	c.isDifference = true
	c.estimates, c.caveats = make([]Estimate, len(p.Settings)), nil
	for setting := range p.Settings {
		if other, exists := p.partner(setting, f.key, f.labels[baseline]); exists {
			e := p.values[setting].minus(p.values[other], c.index)
			c.estimates[setting] = e
			isWorthShowing = isWorthShowing || math.Abs(e.Mean/c.size) >= leastShown || e.Margin/c.size >= leastShown
		}
	}
	return c, isWorthShowing
}
