package mapfile

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"thetanet/internal/input/rawfile"
	"thetanet/internal/input/textenc"
	"thetanet/internal/input/xmlwalk"
)

// fileFormat is one kind of file. A binary one is given the raw bytes, any other decoded text.
type fileFormat struct {
	name    string
	binary  bool
	keys    readingKeys // those that its reader heeds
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

// recognise finds the format by content, and gives the data as its reader wants it.
func recognise(data []byte, c *collector) (fileFormat, []byte, error) {
	if err := rawfile.RefuseForeign(data); err != nil {
		return fileFormat{}, nil, err
	}
	for _, f := range formats {
		if f.binary && f.matches(data) {
			return f, data, nil
		}
	}
	text, err := c.DecodeText(data)
	if err != nil {
		return fileFormat{}, nil, err
	}
	if len(bytes.TrimSpace(text)) == 0 {
		return fileFormat{}, nil, fmt.Errorf("the file is empty; check %s.file", c.Section)
	}
	if textenc.IsBinary(text) {
		return fileFormat{}, nil, errors.New("the file is binary, and in no known format; " + rawfile.ConvertAdvice)
	}
	if jsonAfterComment.Match(textenc.Head(text)) {
		return fileFormat{}, nil, errors.New("line 1: JSON allows no comment or fence before it; remove that")
	}
	return formats[slices.IndexFunc(formats, func(f fileFormat) bool { return !f.binary && f.matches(text) })], text, nil
}
