package mapfile

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/coordsys"
	"thetanet/internal/input/rawfile"
)

// isGeoJSON looks at the members of the first object, in whatever order they come.
func isGeoJSON(text []byte) bool {
	if !isJSON(text) {
		return false
	}
	const enough = 1 << 20
	r := newJSONReader(standardJSON(text[:min(len(text), enough)]))
	if r.PeekKind() == '[' {
		_, _ = r.ReadToken() // peeking has shown that it reads
	}
	// Any other error only ends the search; the reader that is chosen reports it.
	errFound := errors.New("found")
	err := r.members(func(name string) error {
		if name == "features" || name == "geometries" || name == "geometry" ||
			(name == "coordinates" && r.PeekKind() == '[' && len(text) > enough) {
			return errFound
		}
		value, err := r.scalar()
		_, isGeometry := geometryDepths[strings.ToLower(value)]
		if name == "type" && (isGeometry || value == "Feature" || value == "FeatureCollection" || value == "Topology") {
			return errFound
		}
		return err
	})
	return errors.Is(err, errFound)
}

type geoJSONReader struct {
	jsonReader
	c        *collector
	features int
}

// geoObject is any GeoJSON object: its type may come after the members that depend on it.
type geoObject struct {
	geometry
	id           string
	properties   properties
	isCollection bool
}

func readGeoJSON(text []byte, c *collector) error {
	c.file.CRS.Kind = coordsys.DegreesIfPossible
	g := &geoJSONReader{jsonReader: newJSONReader(standardJSON(text)), c: c}
	err := g.topValues(func() error {
		if g.PeekKind() == '[' {
			return g.each(g.feature)
		}
		return g.feature()
	})
	return cmp.Or(err, c.checkNamedID())
}

// feature reads a feature, a bare geometry, or a collection of features.
func (g *geoJSONReader) feature() error {
	var object geoObject
	g.c.held = 0
	err := g.object(&object)
	if object.isCollection {
		g.warnIfPartial(object.properties)
		return err
	}
	g.features++
	name := "feature " + strconv.Itoa(g.features) // a file of one line has no other place to name
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return g.c.addFeature(object.geometry, feature{name, object.id, object.properties})
}

// warnIfPartial checks the members by which a server says that it sent one page of many.
func (g *geoJSONReader) warnIfPartial(members properties) {
	matched := max(members.number("numberMatched"), members.number("totalFeatures"))
	if members.value("exceededTransferLimit") == "true" || matched > float64(g.features) {
		g.c.Warn("the server sent only the first %s of its answer; ask it for a smaller part",
			format.Counted(g.features, "feature"))
	}
}

func (g *geoJSONReader) object(into *geoObject) error {
	var inner *geoObject
	err := g.members(func(name string) (err error) {
		switch name {
		case "type":
			if into.kind, err = g.scalar(); into.kind == "Topology" {
				return errors.New("the file is TopoJSON; " + rawfile.ConvertAdvice)
			}
		case "id":
			into.id, err = g.scalar()
		case "crs":
			err = g.crs()
		case "features":
			into.isCollection = true
			err = g.elements(g.feature)
		case "geometry":
			inner = &geoObject{}
			err = g.object(inner)
		case "geometries":
			err = g.elements(func() error {
				var member geoObject
				err := cmp.Or(g.c.reserve(geometryWeight), g.object(&member))
				into.members = append(into.members, member.geometry)
				return err
			})
		case "coordinates":
			into.coordinates, err = g.coordinates()
		case "spatialReference":
			err = errors.New("the file is Esri JSON; " + rawfile.ConvertAdvice)
		case "properties":
			err = g.flatten("", &into.properties)
		case "exceededTransferLimit", "numberMatched", "totalFeatures":
			err = g.flatten(name, &into.properties)
		default:
			err = g.SkipValue()
		}
		return err
	})
	if inner != nil {
		into.geometry = inner.geometry
	}
	return err
}

func (g *geoJSONReader) crs() error {
	var members properties
	if err := g.flatten("", &members); err != nil {
		return err
	}
	name := cmp.Or(members.value("properties.name"), members.value("properties.href"), members.value(""))
	if code := members.value("properties.code"); code != "" {
		name = "EPSG:" + code
	}
	if name == "" {
		return nil
	}
	return g.c.declare(name)
}

func (g *geoJSONReader) coordinates() (coordinates, error) {
	list, position, isPosition, err := g.list()
	if isPosition {
		list.points = []Point{position}
	}
	return list, err
}

// list reads an array, which is a position if it holds numbers.
func (g *geoJSONReader) list() (list coordinates, position Point, isPosition bool, err error) {
	numbers, xyz := 0, [3]float64{2: noHeight}
	err = g.elements(func() error {
		if g.PeekKind() != '[' {
			numbers++
			return g.ordinate(numbers, &xyz)
		}
		inner, point, isPoint, err := g.list()
		if isPoint {
			list.points = append(list.points, point)
			return cmp.Or(err, g.c.reserve(1))
		}
		list.lists = append(list.lists, inner)
		return cmp.Or(err, g.c.reserve(listWeight))
	})
	if err == nil && (numbers == 1 || (numbers > 0 && !list.isEmpty())) {
		err = errors.New("a position must be two or three numbers; fix or remove it")
	}
	position = Point{X: xyz[0], Y: xyz[1]}
	if numbers > 0 {
		g.c.noteHeight(position, xyz[2])
	}
	return list, position, numbers > 0, err
}

// ordinate reads the nth number of a position.
func (g *geoJSONReader) ordinate(nth int, xyz *[3]float64) error {
	if nth > 2 && g.PeekKind() == 'n' {
		return g.SkipValue()
	}
	value, err := g.number()
	if nth <= len(xyz) {
		xyz[nth-1] = value
	}
	return err
}
