package export

import (
	"bufio"

	"thetanet/internal/base/wholefile"
	"thetanet/internal/geometry/scene"
)

// Points writes named places as one GeoJSON layer, in the input's own coordinates.
func Points(path, layer string, frame scene.Frame, places []scene.Sensor) error {
	type properties struct {
		ID string `json:"id"`
	}
	return wholefile.Write(path, func(w *bufio.Writer) {
		c := beginCollection(w, layer, frame)
		for _, place := range places {
			c.addPoint(properties{place.ID}, frame.ToInput(place.At))
		}
		c.end()
	})
}
