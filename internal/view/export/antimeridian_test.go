package export

import (
	"fmt"
	"testing"

	"thetanet/internal/geometry/scene"
)

func TestCutAtAntimeridian(t *testing.T) {
	for want, xs := range map[string][]float64{
		"[[{170 0} {175 4}]]":                                                 {170, 175},
		"[[{179 0} {180 1}] [{-180 1} {-177 4}]]":                             {179, -177},
		"[[{-179 0} {-180 2}] [{180 2} {179 4} {180 6}] [{-180 6} {-179 8}]]": {-179, 179, -179},
		"[[{-180 0} {-179 4}]]":                                               {180, -179},
		"[[{179 0} {180 4}] [{-180 4} {-179 8}]]":                             {179, -180, -179},
	} {
		var line []scene.XY
		for i, x := range xs {
			line = append(line, scene.XY{X: x, Y: float64(4 * i)})
		}
		if got := fmt.Sprint(cutAtAntimeridian([][]scene.XY{line}, 360)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
		if got := cutAtAntimeridian([][]scene.XY{line}, 0); len(got) != 1 || len(got[0]) != len(line) {
			t.Errorf("on a plane, %v becomes %v", line, got)
		}
	}
}
