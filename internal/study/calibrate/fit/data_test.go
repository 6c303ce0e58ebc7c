package fit

import (
	"math"
	"testing"

	"thetanet/internal/input/survey"
)

func TestTheFloor(t *testing.T) {
	// ramp has a reading at each dB from -90 up. The first few have a poor PDR.
	ramp := func(poor int) (readings []survey.Reading) {
		for i := range 30 {
			readings = append(readings, survey.Reading{PDR: 1, RSSI: float64(i - 90)})
			if i < poor {
				readings[i].PDR = 0.1
			}
		}
		return readings
	}
	weakest := ramp(0)[0]
	for name, c := range map[string]struct {
		readings []survey.Reading
		want     float64
	}{
		"no reading is censored":          {ramp(0), math.Nextafter(-90, -100)},
		"a pile at the weakest value":     {append([]survey.Reading{weakest, weakest}, ramp(0)...), -90},
		"the weakest links mostly failed": {ramp(4), -87},
	} {
		near(t, name, floorOf(c.readings), c.want, 0)
	}
}

func TestALinksChannelsAreExactOrCensored(t *testing.T) {
	d := &Data{Places: []Place{{}, {X: 10}}, Floor: -91, HasRSSI: true}
	d.Add(0, 1, []survey.Reading{
		{PDR: 1, RSSI: -80}, {PDR: 1, RSSI: -84}, {PDR: 1, RSSI: -91}, {PDR: 0.5, RSSI: math.NaN()},
	}, 8)
	l := d.Links[0]
	near(t, "the exact fraction", l.exact, 2.0/8, 0)
	near(t, "the fraction above the floor", l.above, 0.5/8, 0)
	near(t, "the fraction below it", l.below, 5.5/8, 0)
	near(t, "the mean of the exact", l.mean, -82, 0)
	near(t, "the PDR", l.PDR, 3.5/8, 0)

	// Only a link with no censored channel shows how channels differ.
	d.Add(1, 0, []survey.Reading{{PDR: 1, RSSI: -70}, {PDR: 1, RSSI: -73}, {PDR: 1, RSSI: -76}}, 3)
	near(t, "the standard deviation across channels", d.ChannelStdDev(), 3, 1e-9)
}
