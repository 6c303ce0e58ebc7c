package export

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"strconv"

	"thetanet/internal/base/wholefile"
	"thetanet/internal/geometry/projection"
	"thetanet/internal/geometry/scene"
)

// signature opens every file of an export.
const signature = `{"type":"FeatureCollection","generator":"thetanet",`

// collection streams a GeoJSON feature collection, one feature a line.
type collection struct {
	w        *bufio.Writer
	frame    scene.Frame
	name     string
	count    int
	geometry []byte
}

func beginCollection(w *bufio.Writer, name string, frame scene.Frame) *collection {
	fmt.Fprintf(w, `%s"name":%s,`, signature, jsonOf(name))
	if frame.CRS != "" {
		// Stored runs may give one of Esri's codes to EPSG.
		crs := projection.WithRightAuthority(frame.CRS)
		fmt.Fprintf(w, `"crs":{"type":"name","properties":{"name":%s}},`, jsonOf(crs))
	}
	fmt.Fprint(w, `"features":[`)
	return &collection{w: w, frame: frame, name: name}
}

// jsonOf takes only strings and finite numbers, which always have a JSON form.
func jsonOf(value any) []byte {
	text, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return text
}

func (c *collection) addPoint(properties any, at scene.XY) {
	c.geometry = append(c.geometry[:0], `{"type":"Point","coordinates":`...)
	c.geometry = append(appendPosition(c.geometry, at), '}')
	c.add(properties)
}

// addLines adds a feature of any number of lines. With none, its geometry is null.
func (c *collection) addLines(properties any, lines ...[]scene.XY) {
	lines = cutAtAntimeridian(lines, c.frame.Circumference())
	switch len(lines) {
	case 0:
		c.geometry = append(c.geometry[:0], "null"...)
	case 1:
		c.geometry = append(c.geometry[:0], `{"type":"LineString","coordinates":`...)
		c.geometry = append(appendLine(c.geometry, lines[0]), '}')
	default:
		c.geometry = append(c.geometry[:0], `{"type":"MultiLineString","coordinates":`...)
		c.geometry = append(appendList(c.geometry, lines, appendLine), '}')
	}
	c.add(properties)
}

func (c *collection) add(properties any) {
	if c.count > 0 {
		fmt.Fprint(c.w, ",")
	}
	c.count++
	fmt.Fprintf(c.w, "\n"+`{"type":"Feature","properties":%s,"geometry":%s}`, jsonOf(properties), c.geometry)
}

func (c *collection) end() { fmt.Fprint(c.w, "\n]}\n") }

func appendList[T any](text []byte, items []T, appendItem func([]byte, T) []byte) []byte {
	text = append(text, '[')
	for i, item := range items {
		if i > 0 {
			text = append(text, ',')
		}
		text = appendItem(text, item)
	}
	return append(text, ']')
}

func appendLine(text []byte, line []scene.XY) []byte { return appendList(text, line, appendPosition) }

func appendPosition(text []byte, p scene.XY) []byte {
	return appendList(text, []float64{p.X, p.Y}, appendCoordinate)
}

// appendCoordinate keeps nine decimals, a tenth of a millimetre in degrees, or
// six where a float has no more precision.
func appendCoordinate(text []byte, v float64) []byte {
	decimals := 9
	if math.Abs(v) > 1e4 {
		decimals = 6
	}
	return bytes.TrimSuffix(bytes.TrimRight(strconv.AppendFloat(text, v, 'f', decimals, 64), "0"), []byte("."))
}

// Point is a place on the plane, with its properties.
type Point struct {
	At    scene.XY `json:"-"`
	ID    string   `json:"id"`
	Z     *float64 `json:"z,omitempty"`
	Floor *int     `json:"floor,omitempty"`
	Mains *bool    `json:"mains,omitempty"`
}

// Points writes named places as one GeoJSON layer, in the input's own coordinates.
func Points(path, layer string, frame scene.Frame, places []Point) error {
	return wholefile.Write(path, func(w *bufio.Writer) {
		c := beginCollection(w, layer, frame)
		for _, place := range places {
			c.addPoint(place, frame.ToInput(place.At))
		}
		c.end()
	})
}
