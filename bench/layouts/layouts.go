// Package layouts makes the large, seeded scenes on which link building and the radio are measured.
package layouts

import (
	"math"
	"strconv"

	"thetanet/internal/base/random"
	"thetanet/internal/geometry/scene"
)

// Names lists the layouts.
var Names = []string{"uniform", "clustered", "lattice", "circle", "walls"}

// side is that of the square that every layout fills, in metres.
const side = 1000

// Make lays out a number of sensors. The layout "walls" is uniform, among a tenth as many thin walls.
func Make(name string, count int) *scene.Scene {
	stream := random.New(1, name)
	anywhere := func() scene.XY { return scene.XY{X: side * stream.Float64(), Y: side * stream.Float64()} }
	near := func(centre scene.XY, radius float64) scene.XY {
		sin, cos := math.Sincos(2 * math.Pi * stream.Float64())
		return scene.XY{X: centre.X + radius*cos, Y: centre.Y + radius*sin}
	}
	centres := make([]scene.XY, 50)
	for i := range centres {
		centres[i] = anywhere()
	}
	columns := int(math.Ceil(math.Sqrt(float64(count))))

	s := &scene.Scene{Sensors: make([]scene.Sensor, count)}
	for i := range s.Sensors {
		at := anywhere()
		switch name {
		case "clustered":
			at = near(centres[i%len(centres)], stream.Exponential())
		case "lattice":
			at.X = float64(i%columns) * side / float64(columns)
			at.Y = float64(i/columns) * side / float64(columns)
		case "circle":
			at = near(scene.XY{X: side / 2, Y: side / 2}, side/2)
		}
		s.Sensors[i] = scene.Sensor{ID: "n" + strconv.Itoa(i), At: at}
	}
	for i := 0; name == "walls" && i < count/10; i++ {
		start := anywhere()
		ends := []scene.XY{start, near(start, 2*side/float64(columns))}
		s.Obstacles = append(s.Obstacles, scene.Obstacle{Shape: scene.Thin, Rings: [][]scene.XY{ends}})
	}
	return s
}
