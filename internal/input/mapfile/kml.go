package mapfile

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/input/coordsys"
	"thetanet/internal/input/table"
	"thetanet/internal/input/xmlwalk"
)

const (
	networkLink  = "did not follow <link> to other files (save the places themselves)"
	kmlOverlay   = "skipped <picture> laid over the map"
	photoOverlay = "skipped <photo overlay>, as only placemarks are read"
	linkUpdate   = "skipped <update> to another file (save the places themselves)"
	otherShape   = "skipped the model or track of <placemark>"
	hiddenPlace  = "read <hidden placemark> too"
)

var spacedCommas = regexp.MustCompile(`\s*,\s*`)

const kmlFormat = "KML"

// kmlRoots has what Google Earth opens without the outer element too.
var kmlRoots = []string{"kml", "Document", "Folder", "Placemark"}

// kmlFeatures are the elements that have a name and a visibility of their own.
var kmlFeatures = []string{"Document", "Folder", "Placemark", "NetworkLink", "GroundOverlay", "PhotoOverlay"}

// kmlReader reads the placemarks of a document, or of all those of a KMZ, however deep in folders they lie.
// It fetches nothing.
type kmlReader struct {
	c          *collector
	features   []kmlFeature // those that are open, the outermost first
	placemark  *kmlPlacemark
	placemarks int
	links      []kmlLink // of the document read last
	heights    []kmlHeight
}

type kmlFeature struct {
	id, name string
	isHidden bool // by itself, or by a folder around it
}

type kmlLink struct {
	href     string
	isHidden bool
}

// kmlPlacemark gathers the one that is being read.
type kmlPlacemark struct {
	hasOther     bool
	properties   properties
	dataName     string
	parts        []geometry
	outer, holes []coordinates // of the polygon being read
	kmlAltitudes
}

func readKML(text []byte, c *collector) error {
	r := &kmlReader{c: c}
	if err := r.readDocument(text); err != nil {
		return err
	}
	for _, link := range r.links {
		c.Note(networkLink, link.href)
	}
	return r.finish()
}

func (r *kmlReader) readDocument(text []byte) error {
	r.c.file.CRS.Kind = coordsys.AlwaysDegrees
	r.links = nil
	return xmlwalk.Walk(bytes.NewReader(text), xmlwalk.Visitor{Open: r.open, Close: r.close})
}

func (r *kmlReader) finish() error {
	r.unifyHeights()
	return r.c.checkNamedID()
}

// isNoPlace reports what only looks like a feature: a user's own XML, and an update, by which
// a tour animates the places or a server changes those of another file.
func isNoPlace(path []string) bool {
	return slices.ContainsFunc(path, func(name string) bool { return name == "Update" || isDataHolder(name) })
}

func (r *kmlReader) open(path []string, attributes xmlwalk.Attributes) error {
	name := path[len(path)-1]
	switch {
	case xmlwalk.IsAt(path, "NetworkLinkControl", "Update"):
		r.c.Note(linkUpdate, "NetworkLinkControl")
	case isNoPlace(path):
		return r.openData(path, attributes)
	case slices.Contains(kmlFeatures, name):
		return r.openFeature(name, attributes.Get("id"))
	case r.placemark != nil && (name == "Model" || name == "Track"):
		r.placemark.hasOther = true
	}
	return nil
}

func (r *kmlReader) openFeature(kind, id string) error {
	if r.placemark != nil {
		return fmt.Errorf("a %s lies inside a placemark; close the placemark first", kind)
	}
	isHidden := len(r.features) > 0 && r.innermost().isHidden
	r.features = append(r.features, kmlFeature{id: id, isHidden: isHidden})
	if kind == "Placemark" {
		r.placemarks++
		r.placemark = &kmlPlacemark{}
		r.c.held = 0
	}
	return nil
}

func (r *kmlReader) innermost() *kmlFeature { return &r.features[len(r.features)-1] }

func (r *kmlReader) close(path []string, content []byte) error {
	name, parent := path[len(path)-1], table.CellAt(path, len(path)-2)
	isOfFeature := slices.Contains(kmlFeatures, parent)
	switch {
	case isNoPlace(path):
		return r.closeData(path, string(content))
	case slices.Contains(kmlFeatures, name):
		return r.closeFeature(name)
	case isOfFeature && name == "name":
		r.innermost().name = string(content)
	case isOfFeature && name == "visibility" && len(content) > 0 && !table.IsTrue(string(content)):
		r.innermost().isHidden = true
	case xmlwalk.IsAt(path, "NetworkLink", "Link", "href"), xmlwalk.IsAt(path, "NetworkLink", "Url", "href"):
		r.links = append(r.links, kmlLink{string(content), r.innermost().isHidden})
	case r.placemark == nil:
	case parent == "Placemark" && name == "description":
		return r.placemark.properties.addWithinLimit(name, string(content))
	case name == "coordinates":
		return r.addCoordinates(path[:len(path)-1], string(content))
	case name == "altitudeMode" || name == "seaFloorAltitudeMode":
		r.placemark.setMode(parent, string(content))
	case name == "Polygon":
		r.endAltitudes(name)
		return r.endPolygon()
	case name == "Point" || name == "LineString" || name == "LinearRing" && !slices.Contains(path, "Polygon"):
		r.endAltitudes(name)
	}
	return nil
}

func (r *kmlReader) closeFeature(kind string) (err error) {
	f := *r.innermost()
	r.features = r.features[:len(r.features)-1]
	switch kind {
	case "Placemark":
		err = r.addPlacemark(f)
		r.placemark = nil
	case "GroundOverlay":
		r.c.Note(kmlOverlay, cmp.Or(f.name, f.id, kind))
	case "PhotoOverlay":
		r.c.Note(photoOverlay, cmp.Or(f.name, f.id, kind))
	}
	return err
}

func (r *kmlReader) addCoordinates(owner []string, text string) error {
	p := r.placemark
	points, err := r.positions(text)
	list := coordinates{points: points}
	switch kind := owner[len(owner)-1]; {
	case err != nil:
		return fmt.Errorf("%s: %w", r.place(), err)
	case slices.Contains(owner, "innerBoundaryIs"):
		p.holes = append(p.holes, list)
	case slices.Contains(owner, "Polygon"):
		p.outer = append(p.outer, list)
	case kind == "Point" && len(points) > 1:
		return fmt.Errorf("%s: a point has %d positions; write longitude,latitude with no space",
			r.place(), len(points))
	case kind == "LinearRing" && len(points) > 2:
		list.points = append(points, points[0])
		fallthrough
	default:
		p.parts = append(p.parts, geometry{kind: kind, coordinates: list})
	}
	return nil
}

func (r *kmlReader) endPolygon() error {
	p := r.placemark
	if len(p.outer) > 1 || (len(p.outer) == 0 && len(p.holes) > 0) {
		return fmt.Errorf("%s: a polygon needs one outerBoundaryIs; export the file again", r.place())
	}
	p.parts = append(p.parts, geometry{kind: "Polygon", coordinates: coordinates{lists: append(p.outer, p.holes...)}})
	p.outer, p.holes = nil, nil
	return r.c.reserve(geometryWeight)
}

// positions reads "longitude,latitude,altitude" again and again. Like Google Earth,
// it allows spaces after the commas.
func (r *kmlReader) positions(text string) (points []Point, err error) {
	gaps := []string{", ", " ,", ",\n", ",\t"}
	if slices.ContainsFunc(gaps, func(gap string) bool { return strings.Contains(text, gap) }) {
		text = spacedCommas.ReplaceAllString(text, ",")
	}
	for position := range strings.FieldsSeq(text) {
		point, z, err := parseTuple(position)
		if err := cmp.Or(err, r.c.reserve(1)); err != nil {
			return nil, err
		}
		points = append(points, point)
		r.placemark.noteAltitude(point, z)
	}
	return points, r.c.reserve(geometryWeight)
}

func (r *kmlReader) place() string { return "placemark " + strconv.Itoa(r.placemarks) }

func (r *kmlReader) addPlacemark(f kmlFeature) error {
	p, file := r.placemark, &r.c.file
	if p.hasOther {
		r.c.Note(otherShape, r.place())
		if len(p.parts) == 0 {
			return nil
		}
	}
	if f.name != "" {
		p.properties.add("name", f.name)
	}
	for _, folder := range r.features {
		p.properties.add("folder", folder.name)
	}
	r.addTop()
	g := geometry{members: p.parts}
	if len(p.parts) == 1 {
		g = p.parts[0]
	}
	nodes, outlines := len(file.Nodes), len(file.Outlines)
	// The attribute id is a program's own, and the name is the user's.
	if err := r.c.addFeature(g, feature{r.place(), cmp.Or(f.name, f.id), p.properties}); err != nil {
		return err
	}
	name := cmp.Or(f.name, r.place())
	if f.isHidden && (len(file.Nodes) > nodes || len(file.Outlines) > outlines) {
		r.c.Note(hiddenPlace, name)
	}
	r.keepHeights(nodes, name)
	return nil
}
