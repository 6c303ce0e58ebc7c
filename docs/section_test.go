package docs

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"thetanet/internal/input/scenario"
	"thetanet/internal/run"
	"thetanet/internal/testkit/testrun"
)

const (
	sectionScenario = `
coordinates: metres
obstacles: {file: buildings.json, heights: true, floor_height: 4}
nodes:
  inside: keep
  list: [
    {id: mast, x: 16, y: 5, z: 23}, {id: lamp, x: 37.5, y: 5, z: 8}, {id: bin, x: 37.5, y: 5.5, z: 1},
    {id: air, x: 7, y: 5, z: 14}, {id: meter, x: 5, y: 5, z: 2}, {id: door, x: 22.5, y: 5, z: 2}]
radio: {preset: cc2652r, wall_loss: 10, floor_loss: [15, 4]}
`
	sectionBuilding = `{"type":"Feature","properties":{"height":%g},"geometry":{"type":"Polygon",` +
		`"coordinates":[[[%[2]g,0],[%[3]g,0],[%[3]g,10],[%[2]g,10],[%[2]g,0]]]}}`
)

// drawSection shows the site from the side, with the losses that a run computes.
func drawSection(t *testing.T, c *canvas) {
	const scale, ground = 5, 12
	at := func(x, z float64) xy { return xy{scale * x, ground + scale*z} }
	buildings := ""
	for _, b := range []struct{ top, west, east float64 }{{16, 2, 18}, {8, 26, 33}} {
		buildings += fmt.Sprintf(sectionBuilding, b.top, b.west, b.east) + "\n"
		c.area(building, []xy{at(b.west, 0), at(b.east, 0), at(b.east, b.top), at(b.west, b.top)})
		for z := 4.0; z < b.top; z += 4 {
			c.line(greyLine, at(b.west, z), at(b.east, z))
		}
	}
	c.line(greyLine, at(0, 0), at(40, 0))
	dir := t.TempDir()
	testrun.Check(t, os.WriteFile(filepath.Join(dir, "buildings.json"), []byte(buildings), 0o666))
	s, err := scenario.Parse([]byte(sectionScenario), "section.yaml", dir)
	testrun.Check(t, err)
	prepared, err := run.Prepare(s, nil)
	testrun.Check(t, err)

	site := prepared.Setup.Topology
	place := func(id string) xy {
		node := site.Lookup(id)
		return at(site.Grid.Position(site.Points[node]).X, site.Height(node))
	}
	c.line(greyLine, at(16, 16), place("mast"))
	for _, link := range []struct {
		from, to string
		label    xy
	}{
		{"mast", "lamp", at(29.5, 16.5)}, {"mast", "air", at(8.5, 19.5)},
		{"air", "meter", at(9.5, 6)}, {"door", "bin", at(29.5, -1.2)},
	} {
		loss := site.WallLoss(site.Lookup(link.from), site.Lookup(link.to))
		style := redLine
		if loss == 0 {
			style = blueLine
		}
		c.line(style, place(link.from), place(link.to))
		c.label(fmt.Sprintf("%g dB", loss), link.label)
	}
	for _, id := range site.Names {
		c.mark(disc, darkNode, place(id))
	}
	c.explain(stroke, blueLine, "passes over the roofs")
	c.explain(stroke, redLine, "10 dB a wall or roof")
	c.explain(stroke, greyLine, "floor slab")
	c.explain(stroke, redLine, "15 dB a slab, then 4 dB")
}
