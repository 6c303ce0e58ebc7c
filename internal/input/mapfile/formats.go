package mapfile

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/rawfile"
	"thetanet/internal/input/table"
	"thetanet/internal/input/textenc"
	"thetanet/internal/input/xmlwalk"
)

// fileFormat is one kind of file. A binary one is given the raw bytes, any other decoded text.
type fileFormat struct {
	name    string
	binary  bool
	keys    readingKeys // those that its reader respects
	matches func(data []byte) bool
	read    func(data []byte, c *collector) error
}

// SUMOFormat is the File.Format of SUMO's and Veins's files.
const SUMOFormat = "SUMO polygons"

// formats is tried in order. Any text may be a table, so that comes last.
var formats = []fileFormat{
	{name: "OpenStreetMap PBF", binary: true, keys: idKey, matches: isOSMPBF, read: readOSMPBF},
	{name: "shapefile", binary: true, keys: encodingKey | idKey, matches: rawfile.IsShapefile, read: readShapefile},
	{name: kmlFormat, keys: encodingKey | idKey, matches: hasXMLRoot(kmlRoots...), read: readKML},
	{name: "OpenStreetMap XML", keys: encodingKey | idKey, matches: hasXMLRoot("osm"), read: readOSMXML},
	{name: SUMOFormat, keys: encodingKey, matches: hasXMLRoot("additional", "shapes"), read: readSUMO},
	{name: "Cooja", keys: encodingKey, matches: hasXMLRoot("simconf"), read: readCooja},
	{name: "XML", matches: xmlwalk.IsXML, read: refuseXML},
	{name: "OpenStreetMap JSON", keys: encodingKey | idKey, matches: isOSMJSON, read: readOSMJSON},
	{name: "GeoJSON", keys: encodingKey | idKey, matches: isGeoJSON, read: readGeoJSON},
	{name: "JSON records", keys: everyKey, matches: isJSON, read: readRecords},
	{name: "WKT", keys: encodingKey, matches: isWKT, read: readWKT},
	{name: "table", keys: everyKey, matches: func([]byte) bool { return true }, read: readTable},
}

// recognise finds the file's format by its content, and returns the data as that format's reader wants it.
func (c *collector) recognise(data []byte) (f fileFormat, content []byte, err error) {
	if err := rawfile.RefuseForeign(data); err != nil {
		return f, nil, err
	}
	i := slices.IndexFunc(formats, func(f fileFormat) bool { return f.binary && f.matches(data) })
	if i < 0 {
		if data, err = c.textOf(data); err != nil {
			return f, nil, err
		}
		i = slices.IndexFunc(formats, func(f fileFormat) bool { return !f.binary && f.matches(data) })
	}
	c.file.Format = formats[i].name
	c.setSupportedKeys(formats[i].keys)
	return formats[i], data, nil
}

func (c *collector) textOf(data []byte) ([]byte, error) {
	text, err := c.DecodeText(data)
	switch {
	case err != nil:
		return nil, err
	case len(bytes.TrimSpace(text)) == 0:
		return nil, fmt.Errorf("the file is empty; check %s.file", c.Section)
	case textenc.IsBinary(text):
		return nil, errors.New("the file is binary, and in no known format; " + rawfile.ConvertAdvice)
	case jsonAfterComment.Match(textenc.Head(text)):
		return nil, errors.New("line 1: JSON allows no comment or fence before it; remove that")
	}
	return text, nil
}

// readingKeys is a set of the scenario's keys that only some formats respect.
type readingKeys uint8

const (
	encodingKey readingKeys = 1 << iota
	idKey
	axisKeys
	decimalKey

	everyKey = encodingKey | idKey | axisKeys | decimalKey
)

// setSupportedKeys records the keys that apply to the file, and warns of any other that is set.
func (c *collector) setSupportedKeys(supported readingKeys) {
	c.file.HasAxisColumns = supported&axisKeys != 0
	for _, key := range []struct {
		kind  readingKeys
		name  string
		isSet bool
	}{
		{encodingKey, "encoding", textenc.IsNamed(c.Encoding)},
		{idKey, "columns.id", c.columns.ID != ""},
		{axisKeys, "columns.x", c.columns.X != ""},
		{axisKeys, "columns.y", c.columns.Y != ""},
		{decimalKey, "decimal", table.DecimalMarks[c.decimal] != 0},
	} {
		if key.isSet && supported&key.kind == 0 {
			c.Warn("%s.%s has no effect on this %s file; remove it", c.Section, key.name, c.file.Format)
		}
	}
}

func hasXMLRoot(names ...string) func([]byte) bool {
	return func(text []byte) bool { return slices.Contains(names, xmlwalk.Root(text)) }
}

// refuseXML says what to do with XML that no reader takes.
func refuseXML(text []byte, _ *collector) error {
	switch root := xmlwalk.Root(text); strings.ToLower(root) {
	case "":
		if err := xmlwalk.Walk(bytes.NewReader(text), xmlwalk.Visitor{}); err != nil {
			return err
		}
		return errors.New("the XML has no elements; export the file again")
	case "html":
		return errors.New("the file is a web page, perhaps an error page saved in place of the data; fetch it again")
	case "net":
		return errors.New("the file is a SUMO road network; give the .poly.xml that polyconvert makes")
	case "svg":
		return rawfile.Foreign("an SVG drawing", rawfile.ViaDXFAdvice)
	default:
		return fmt.Errorf("XML with the root <%s> is not KML, nor OpenStreetMap's, SUMO's or Cooja's; %s",
			format.Shorten(root), rawfile.ConvertAdvice)
	}
}
