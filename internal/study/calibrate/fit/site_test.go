package fit

import (
	"math"
	"math/rand/v2"
	"testing"

	"thetanet/internal/input/survey"
	"thetanet/internal/radio"
)

var settings = radio.Defaults("", "")

var prior = Prior{Exponent: 3, Shadowing: 4, Noise: -100, Thresholds: ThresholdsOf(settings)}

// site is a synthetic channel with known parameters. Its nodes lie at random in a square, on three floors.
type site struct {
	nodes                            int
	side                             float64
	loss, exponent, shadowing, noise float64
	// floor is the weakest RSSI that the chip reports.
	floor, maxPDR, gainStdDev, heightLoss float64
	// extra adds to a pair's RSSI, unless it is nil.
	extra func(p, q Place) float64
}

var (
	office = site{nodes: 70, side: 60, loss: 45, exponent: 3.5, shadowing: 6, noise: -94, floor: -91, maxPDR: 1}
	// In the hall every link is heard.
	hall = site{nodes: 50, side: 20, loss: 45, exponent: 3.5, shadowing: 6, noise: -140, floor: -140, maxPDR: 1}
)

// measure sends 50 frames each way between all pairs. It also returns each node's true gain.
func (s site) measure() (d *Data, gains []float64) {
	const frames = 50
	rng := rand.New(rand.NewPCG(3, 4))
	places := make([]Place, s.nodes)
	for i := range places {
		places[i] = Place{s.side * rng.Float64(), s.side * rng.Float64(), float64(3 * rng.IntN(3))}
		gains = append(gains, s.gainStdDev*rng.NormFloat64())
	}
	var links []survey.Link
	for a, p := range places {
		for b, q := range places[:a] {
			rssi := -s.loss - 10*s.exponent*math.Log10(max(1, p.Distance(q))) - s.heightLoss*math.Abs(p.Z-q.Z)
			rssi += s.shadowing*rng.NormFloat64() + gains[a] + gains[b]
			if s.extra != nil {
				rssi += s.extra(p, q)
			}
			pdr := s.maxPDR * settings.SurveyPDR(rssi-s.noise)
			for _, ends := range [][2]int{{a, b}, {b, a}} {
				received := 0.0
				for range frames {
					if rng.Float64() < pdr {
						received++
					}
				}
				link := survey.Link{Src: int32(ends[0]), Dst: int32(ends[1])}
				if received > 0 {
					link.Readings = []survey.Reading{{PDR: received / frames, RSSI: max(rssi, s.floor)}}
				}
				links = append(links, link)
			}
		}
	}
	return dataOf(places, links), gains
}

func dataOf(places []Place, links []survey.Link) *Data {
	d := NewData(places, links, prior)
	for _, l := range links {
		d.Add(l.Src, l.Dst, l.Readings, 1)
	}
	return d
}

func crossValidate(t *testing.T, d *Data) (*Model, *HeldOut) {
	t.Helper()
	model, heldOut, err := CrossValidate(t.Context(), d, 1, func() {})
	if err != nil {
		t.Fatal(err)
	}
	return model, heldOut
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %g, want %g ± %g", what, got, want, tolerance)
	}
}
