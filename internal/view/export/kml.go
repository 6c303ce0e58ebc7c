package export

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"html"
	"slices"
	"strings"

	"thetanet/internal/base/wholefile"
	"thetanet/internal/geometry/scene"
)

// KML is a document of placemarks, each with a row of one table. All its strings are written as text.
type KML struct {
	Name, Description string
	Columns           []string
	Placemarks        []Placemark
}

// Placemark is a named point.
type Placemark struct {
	Name   string
	At     scene.XY // longitude and latitude
	Height *float64 // in metres above the ground
	// IsLarge makes its pin stand out.
	IsLarge bool
	Cells   []string
}

// A balloon shows only the description. By default it would show the data too, and take it for HTML.
const kmlStyle = `<Style id="%s"><IconStyle><scale>%g</scale></IconStyle>` +
	"<BalloonStyle><text>$[description]</text></BalloonStyle></Style>\n"

// Write writes the document to a file.
func (k KML) Write(path string) error {
	return wholefile.Write(path, func(w *bufio.Writer) {
		fmt.Fprint(w, xml.Header+`<kml xmlns="http://www.opengis.net/kml/2.2">`+"\n<Document>\n")
		fmt.Fprintf(w, "<name>%s</name>\n<description>%s</description>\n", xmlText(k.Name), xmlText(k.Description))
		fmt.Fprintf(w, kmlStyle, "usual", 1.0)
		fmt.Fprintf(w, kmlStyle, "large", 1.6)
		// GDAL makes a layer of a folder, even of an empty one.
		fmt.Fprintf(w, "<Folder>\n<name>%s</name>\n", xmlText(k.Name))
		fields := k.fieldNames()
		for _, placemark := range k.Placemarks {
			k.writePlacemark(w, placemark, fields)
		}
		fmt.Fprint(w, "</Folder>\n</Document>\n</kml>\n")
	})
}

func (k KML) writePlacemark(w *bufio.Writer, p Placemark, fields []string) {
	var lines []string
	var data strings.Builder
	for i, cell := range p.Cells {
		if cell != "" {
			lines = append(lines, html.EscapeString(k.Columns[i]+": "+cell))
			fmt.Fprintf(&data, `<Data name="%s"><value>%s</value></Data>`, xmlText(fields[i]), xmlText(cell))
		}
	}
	style := "usual"
	if p.IsLarge {
		style = "large"
	}
	mode, coordinates := "clampToGround", appendCoordinate(append(appendCoordinate(nil, p.At.X), ','), p.At.Y)
	if p.Height != nil {
		mode, coordinates = "relativeToGround", appendCoordinate(append(coordinates, ','), *p.Height)
	}
	fmt.Fprintf(w, "<Placemark>\n  <name>%s</name>\n", xmlText(p.Name))
	fmt.Fprintf(w, "  <description>%s</description>\n", xmlText(strings.Join(lines, "<br>")))
	fmt.Fprintf(w, "  <styleUrl>#%s</styleUrl>\n  <ExtendedData>%s</ExtendedData>\n", style, &data)
	fmt.Fprintf(w, "  <Point><altitudeMode>%s</altitudeMode><coordinates>%s</coordinates></Point>\n", mode, coordinates)
	fmt.Fprint(w, "</Placemark>\n")
}

// gdalFields are those that GDAL fills from a placemark's own elements, and that data of the same name would replace.
var gdalFields = strings.Fields("name description timestamp begin end altitudemode tessellate extrude visibility " +
	"draworder icon snippet")

func (k KML) fieldNames() (fields []string) {
	for _, name := range k.Columns {
		field := name
		for slices.Contains(gdalFields, strings.ToLower(field)) || field != name && slices.Contains(k.Columns, field) {
			field += "_"
		}
		fields = append(fields, field)
	}
	return fields
}

// xmlText also replaces the characters that XML cannot hold.
func xmlText(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // a builder never fails
	return escaped.String()
}
