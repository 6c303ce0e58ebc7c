package format

import (
	"math"
	"slices"
)

// TimeUnit is a unit to show times in.
type TimeUnit struct {
	Name    string
	Seconds float64
}

// UnitOf gives the unit that suits a time.
func UnitOf(seconds float64) TimeUnit {
	const hour, day = 3600, 24 * 3600
	switch {
	case seconds >= 730*day:
		return TimeUnit{"years", 365.25 * day}
	case seconds >= 2*day:
		return TimeUnit{"days", day}
	case seconds >= 2*hour:
		return TimeUnit{"h", hour}
	case seconds >= 120:
		return TimeUnit{"min", 60}
	case seconds >= 1 || seconds == 0:
		return TimeUnit{"s", 1}
	}
	return TimeUnit{"ms", 0.001}
}

// UnitOfColumn gives one unit for times that are to be compared. It suits their median, so no outlier decides it.
func UnitOfColumn(seconds []float64) TimeUnit {
	telling := slices.DeleteFunc(slices.Clone(seconds), func(v float64) bool { return !(v > 0 && v < math.Inf(1)) })
	if len(telling) == 0 {
		return UnitOf(0)
	}
	slices.Sort(telling)
	return UnitOf(telling[(len(telling)-1)/2])
}

// Show gives a time in this unit.
func (u TimeUnit) Show(seconds float64) string { return Number(seconds/u.Seconds) + " " + u.Name }

// Seconds gives a time in the unit that suits it.
func Seconds(seconds float64) string { return UnitOf(seconds).Show(seconds) }
