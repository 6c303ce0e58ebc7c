package rawfile

import (
	"bytes"
	"fmt"
	"regexp"

	"thetanet/internal/input/textenc"
)

// The advice on files that users bring and that need another program first.
const (
	ConvertAdvice = "convert it to GeoJSON, as with: ogr2ogr map.geojson FILE"
	cadAdvice     = ConvertAdvice + "; then set coordinates: metres, and units if the drawing has others"
	ViaDXFAdvice  = "save it as ASCII DXF, and " + cadAdvice
	pictureAdvice = "trace its walls in a GIS such as QGIS, and export them as GeoJSON"
)

// Foreign is the error for such a file.
func Foreign(what, advice string) error { return fmt.Errorf("the file is %s; %s", what, advice) }

var foreignFormats = []struct{ magic, what, advice string }{
	{"PK\x03\x04", "an archive inside another", "unpack the outer one"},
	{"\xd0\xcf\x11\xe0", "an old Excel workbook, or one with a password", "save it as plain .xlsx or CSV"},
	{"SQLite format 3", "a GeoPackage or SQLite database", ConvertAdvice},
	{"BZh91AY", "compressed twice", "unpack it with bunzip2"},
	{"\xfd7zXZ", "compressed with xz", "unpack it with unxz"},
	{"\x28\xb5\x2f\xfd", "compressed with Zstandard", "unpack it with unzstd"},
	{"\x1f\x8b", "compressed twice", "unpack it with gunzip"},
	{"version https://git-lfs", "a Git LFS pointer", "fetch the real file with: git lfs pull"},
	{"7z\xbc\xaf\x27\x1c", "a 7-Zip archive", "unpack it first"},
	{"Rar!\x1a\x07", "a RAR archive", "unpack it first"},
	{"fgb\x03", "FlatGeobuf", ConvertAdvice},
	{"PAR1\x15", "Parquet", ConvertAdvice},
	{"\xff\xe0\x04o5m2", "OpenStreetMap's o5m", "convert it, as with: osmconvert FILE -o=map.osm.pbf"},
	{"AutoCAD Binary DXF", "a binary DXF drawing", ViaDXFAdvice},
	{"%PDF-", "a PDF document", pictureAdvice},
	{"\x89PNG", "a PNG picture", pictureAdvice},
	{"\xff\xd8\xff", "a JPEG picture", pictureAdvice},
	{"II*\x00", "a TIFF picture", pictureAdvice},
	{"MM\x00*", "a TIFF picture", pictureAdvice},
}

// foreignPatterns are for the formats whose first letters alone could be those of a table.
var foreignPatterns = []struct {
	start        *regexp.Regexp
	what, advice string
}{
	{regexp.MustCompile(`^AC10\d\d\x00`), "a DWG drawing", ViaDXFAdvice},
	{regexp.MustCompile(`^\s*(999\s*\n.*\n\s*)*0\s*\nSECTION\s`), "a DXF drawing", cadAdvice},
	{regexp.MustCompile(`^ISO-10303-21;`), "an IFC or STEP model", "export a floor plan as DXF, and " + cadAdvice},
	{regexp.MustCompile(`(?i)^(!table\s|version +\d+\s+charset )`), "a MapInfo table", ConvertAdvice},
	{regexp.MustCompile(`(?i)^ncols\s+\d+\s+nrows\s`), "a raster grid", pictureAdvice},
}

// RefuseForeign returns an error that names the format, for a well-known one that no reader takes.
func RefuseForeign(data []byte) error {
	for _, foreign := range foreignFormats {
		if bytes.HasPrefix(data, []byte(foreign.magic)) {
			return Foreign(foreign.what, foreign.advice)
		}
	}
	for _, foreign := range foreignPatterns {
		if foreign.start.Match(bytes.TrimPrefix(textenc.Head(data), []byte(textenc.BOM))) {
			return Foreign(foreign.what, foreign.advice)
		}
	}
	return nil
}
