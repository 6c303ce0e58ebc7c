package chart

import (
	"math"
	"strconv"

	"thetanet/internal/base/format"
)

// Axis is one direction of a plot.
type Axis struct {
	Label string
	// Ticks are in rising order. Without them, the axis gets round values that span all the points.
	Ticks    []Tick
	FromZero bool
	// Floor, if set, and Ceiling, if above 0, are the least and the most that a value can be.
	// The axis ends there, and cuts off any interval that reaches further.
	Floor   *float64
	Ceiling float64
}

// Tick is a labelled value.
type Tick struct {
	Value float64
	Label string
}

// ruler lays an axis along some pixels.
type ruler struct {
	ticks       []Tick
	least, most float64
	from, to    float64 // pixels
}

func (r ruler) place(value float64) float64 {
	// The conversion keeps a processor from fusing the product with the sum.
	return r.from + float64((value-r.least)/(r.most-r.least)*(r.to-r.from))
}

func (r ruler) shifted(pixels float64) ruler {
	r.from, r.to = r.from+pixels, r.to+pixels
	return r
}

// stride is how many ticks apart their labels must be, to stand side by side.
func (r ruler) stride() int {
	const gap = 6
	stride := 1
	for i := stride; i < len(r.ticks); i++ {
		before, tick := r.ticks[i-stride], r.ticks[i]
		if r.place(tick.Value)-r.place(before.Value) < gap+(textWidth(before.Label)+textWidth(tick.Label))/2 {
			stride++
			i = stride - 1
		}
	}
	return stride
}

// within gives the nearest value that can be.
func (a Axis) within(value float64) float64 {
	if a.Floor != nil {
		value = max(value, *a.Floor)
	}
	if a.Ceiling > 0 {
		value = min(value, a.Ceiling)
	}
	return value
}

func (a Axis) ruler(least, most, from, to float64) ruler {
	least, most = a.within(least), a.within(most)
	if a.FromZero {
		least = min(least, 0)
	}
	ticks := a.Ticks
	if len(ticks) < 2 {
		ticks = a.roundTicks(least, most)
	}
	return ruler{ticks, min(least, ticks[0].Value), max(most, ticks[len(ticks)-1].Value), from, to}
}

// roundTicks gives at least two, a step of 1, 2 or 5 times a power of ten apart.
func (a Axis) roundTicks(least, most float64) (ticks []Tick) {
	if most-least <= 1e-6*math.Abs(most) {
		least, most = a.within(min(least, 0)), max(most, 0) // equal values show best against zero
	}
	if most-least <= 1e-6*math.Abs(most) {
		most = least + 1
	}
	step := math.Pow10(int(math.Floor(math.Log10((most - least) / 5))))
	for _, factor := range []float64{2, 2.5, 2} { // 2, 5 and 10 times the power
		if (most-least)/step > 6 {
			step *= factor
		}
	}
	decimals := max(0, -int(math.Floor(math.Log10(step)+1e-9)))
	for i := int64(math.Floor(least/step + 1e-9)); i <= int64(math.Ceil(most/step-1e-9)); i++ {
		value := a.within(float64(i) * step)
		tick := Tick{value, label(value, decimals, step)}
		if math.Abs(value-float64(i)*step) > step/3 {
			tick.Label = "" // a limit, too near the next tick
		}
		ticks = append(ticks, tick)
	}
	return ticks
}

func label(value float64, decimals int, step float64) string {
	size := math.Abs(value)
	text := strconv.FormatFloat(size, 'f', decimals, 64)
	switch {
	case size >= 1e6 && step >= 1e4:
		text = strconv.FormatFloat(math.Round(size)/1e6, 'f', -1, 64) + "M"
	case size >= 1e3 && step >= 1:
		text = format.Count(int64(math.Round(size)))
	}
	if value < 0 {
		return "−" + text
	}
	return text
}
