package sweep

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/input/scenario"
	"thetanet/internal/view/chart"
)

// factor is a varied key, with the values that the settings have for it.
type factor struct {
	key, title string
	// labels are the values as the tables have them, and names as a reader gets them.
	labels, names []string
	// of holds each setting's value, as a place in labels.
	of []int
	// magnitudes is nil unless the values are numbers of one measure.
	magnitudes []float64
	measure    string
	isNamed    bool // by the user
}

// factors has one for each axis.
func (m *Manifest) factors() []*factor {
	factors := make([]*factor, len(m.Axes))
	for axis, key := range m.Axes {
		f := &factor{key: key, title: cmp.Or(m.Figures.Titles[key], titleOf(key)), labels: m.labelsOf(axis)}
		places := placesOf(f.labels)
		for _, setting := range m.Settings {
			f.of = append(f.of, places[setting.Labels[axis]])
		}
		f.names = namesOf(key, f.labels)
		for i, label := range f.labels {
			if name, ok := m.Figures.Names[key][label]; ok {
				f.names[i], f.isNamed = name, true
			}
		}
		f.readMagnitudes()
		factors[axis] = f
	}
	return factors
}

func (f *factor) readMagnitudes() {
	var magnitudes []float64
	for i, label := range f.labels {
		value, measure, isNumber := scenario.Magnitude(f.key, label)
		if strings.HasPrefix(f.key, "routing.settings.") { // a sweep's folder does not know their types
			number, err := strconv.ParseFloat(label, 64)
			value, isNumber = number, err == nil
		}
		if !isNumber || !(math.Abs(value) < 1e300) || i > 0 && measure != f.measure {
			return
		}
		magnitudes, f.measure = append(magnitudes, value), measure
	}
	isDistinct := len(slices.Compact(slices.Sorted(slices.Values(magnitudes)))) == len(magnitudes)
	if isDistinct && len(magnitudes) > 1 && lastPart(f.key) != "seed" && !f.isNamed {
		f.magnitudes = magnitudes
	}
}

func (f *factor) isNumeric() bool { return f.magnitudes != nil }

func (f *factor) isRouter() bool { return f.key == "routing" || f.key == "routing.algorithm" }

// short gives the values without the words that the heading has, and that heading.
func (f *factor) short() (heading string, values []string) {
	if !f.isNumeric() {
		return f.title, mapped(f.names, func(name string) string {
			if rest, ok := strings.CutPrefix(name, inSentence(f.title)); ok && !f.isNamed && strings.IndexAny(rest, ": ") == 0 {
				return strings.TrimLeft(rest, ": ")
			}
			return name
		})
	}
	unit, size := scenario.UnitOf(f.key), 1.0
	switch {
	case f.measure == "C":
		unit, size = "mAh", 3.6
	case unit == "%":
		size = 0.01
	case scenario.IsTime(f.key):
		least := slices.Min(slices.DeleteFunc(slices.Clone(f.magnitudes), func(ns float64) bool { return ns == 0 }))
		suiting := roundTimes[0]
		for _, s := range roundTimes {
			isWhole := !slices.ContainsFunc(f.magnitudes, func(ns float64) bool { return math.Mod(ns, s.size) != 0 })
			if least >= s.size && (isWhole || s.size <= 1e9) {
				suiting = s
			}
		}
		unit, size = suiting.symbol, suiting.size
	}
	for _, magnitude := range f.magnitudes {
		values = append(values, grouped(magnitude/size))
	}
	if unit == "" {
		return f.title, values
	}
	return f.title + " (" + unit + ")", values
}

// roundTimes are in nanoseconds.
var roundTimes = unit{{"ms", 1e6}, {"s", 1e9}, {"min", 60e9}, {"h", 3600e9}, {"days", 86400e9}}

// axis has a tick for each value, and gives the place of each. Numbers run from 0 to 1, and names count from 0.
func (f *factor) axis() (axis chart.Axis, places []float64) {
	heading, values := f.short()
	axis.Label, places = heading, make([]float64, len(values))
	for i := range places {
		places[i] = float64(i)
	}
	if f.isNumeric() {
		places = spread(f.magnitudes, func(value float64) float64 { return value })
		const leastRatio = 8
		least := slices.Min(f.magnitudes)
		if least > 0 && slices.Max(f.magnitudes) >= leastRatio*least {
			if logs := spread(f.magnitudes, math.Log); leastGap(logs) > 1.01*leastGap(places) {
				axis.Label, places = heading+", log scale", logs
			}
		}
	}
	for i, value := range values {
		axis.Ticks = append(axis.Ticks, chart.Tick{Value: places[i], Label: value})
	}
	slices.SortFunc(axis.Ticks, func(a, b chart.Tick) int { return cmp.Compare(a.Value, b.Value) })
	return axis, places
}

func spread(values []float64, stretch func(float64) float64) []float64 {
	least, most := stretch(slices.Min(values)), stretch(slices.Max(values))
	places := make([]float64, len(values))
	for i, value := range values {
		// Rounded, because the last bits of a logarithm differ between processors.
		places[i] = float64(float32((stretch(value) - least) / (most - least)))
	}
	return places
}

func leastGap(places []float64) float64 {
	sorted, gap := slices.Sorted(slices.Values(places)), 1.0
	for i := 1; i < len(sorted); i++ {
		gap = min(gap, sorted[i]-sorted[i-1])
	}
	return gap
}
