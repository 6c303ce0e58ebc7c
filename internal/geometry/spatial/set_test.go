package spatial

import (
	"math/rand/v2"
	"slices"
	"testing"

	"thetanet/internal/geometry/geom"
)

func TestFindAgreesWithLookingAtEveryPoint(t *testing.T) {
	stream := rand.New(rand.NewPCG(1, 2))
	draw := func() geom.Point {
		shift := stream.IntN(28)
		return geom.Point{X: (stream.Int32N(9) - 1) << shift, Y: (stream.Int32N(9) - 1) << shift}
	}
	var points []geom.Point
	for range 1000 {
		points = append(points, draw())
	}
	set, _ := NewSet(points)
	for range 5000 {
		p := draw()
		if got, want := set.Find(p), slices.Index(set, p); int(got) != want {
			t.Fatalf("%v is at %d, want %d", p, got, want)
		}
	}
}
