package mapfile

import (
	"archive/zip"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"thetanet/internal/input/rawfile"
	"thetanet/internal/input/reading"
)

func zipped(files map[string]string) string {
	var archive strings.Builder
	w := zip.NewWriter(&archive)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		member, err := w.Create(name)
		if err == nil {
			_, err = member.Write([]byte(files[name]))
		}
		if err != nil {
			panic(err)
		}
	}
	if err := w.Close(); err != nil {
		panic(err)
	}
	return archive.String()
}

// fixture gives a file of testdata, which holds inputs of our own as other programs write them.
func fixture(name string) string {
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		panic(err)
	}
	return string(data)
}

// twoLayers holds the lamps, and the huts in a folder.
func twoLayers() string {
	files := maps.Clone(lampFiles)
	for name, text := range hutFiles {
		files["huts/"+strings.ToUpper(name)] = text
	}
	return zipped(files)
}

const (
	lampTable = "id,x,y\na,1.5,2\nb,30,-4.25"
	siteLamps = "gate(7.9998 50.0002) Süd(8.0006 49.9998) yard(8.0008 50.0005)"
)

var twoTables = zipped(map[string]string{"old.csv": "x,y\n7,7", "in/new.csv": lampTable})

var archiveExamples = []example{
	{name: "one table among papers", want: twoNodes,
		text: zipped(map[string]string{"README.txt": "1 2", "n.csv": lampTable, "__MACOSX/._n.csv": "3 4"})},
	{name: "any name", text: zipped(map[string]string{"positions": lampTable}), want: twoNodes},
	{name: "two tables", text: twoTables, refusal: says("in/new.csv, old.csv", "nodes.filter: {file: NAME}")},
	{name: "one chosen", text: twoTables, options: Options{Filter: Filter{"file": {"new.csv"}, "id": {"a"}}},
		want: "a(1.5 2)"},
	{name: "misnamed", text: twoTables, options: Options{Filter: Filter{"file": {"new"}}},
		refusal: says("no file is named new", "old.csv")},
	{name: "the points", text: twoLayers(), want: twoNodes, warnings: says("1 other file of the archive: huts/S.SHP")},
	{name: "the polygons", text: twoLayers(), options: asMap, want: hut, warnings: says("s.shp")},
	{name: "an error names its file", text: zipped(map[string]string{"n.csv": "x,y\n1,2\n3,z"}),
		refusal: says("n.csv: line 3")},
	{name: "empty", text: zipped(nil), refusal: says("empty", "nodes.file")},
	{name: "cut off", text: twoTables[:100], refusal: says("cut off")},
	{name: "nested", text: zipped(map[string]string{"a.zip": twoTables}), refusal: says("inside another")},
	{name: "OpenDocument", text: zipped(map[string]string{"content.xml": "<a/>"}), refusal: says(".xlsx or CSV")},
	{name: "KMZ", text: zipped(map[string]string{"doc.kml": kml(kmlPoints), "files/icon.png": "\x89PNG"}), want: twoNodes},
	{name: "GDAL's KMZ", text: fixture("site.kmz"), want: siteLamps, warnings: says("skipped 2 outlines")},
	{name: "GDAL's shapefiles", text: fixture("site.zip"), want: siteLamps, warnings: says("huts.shp")},
	{name: "bzip2", text: fixture("triangle.wkt.bz2"), options: asMap, want: triangle},
	{name: "bzip2 in two streams", text: strings.Repeat(fixture("triangle.wkt.bz2"), 2), options: asMap,
		want: triangle + " " + triangle},
	{name: "cut-off bzip2", text: fixture("triangle.wkt.bz2")[:50], options: asMap, refusal: says("bzip2", "cut off")},
}

func TestArchives(t *testing.T) { checkExamples(t, Nodes, archiveExamples) }

func TestLimitsHoldForWhatIsUnpacked(t *testing.T) {
	const size = 5000
	padding := strings.Repeat(" ", size*3/5)
	longString := "<si><t>" + strings.Repeat("a", size/4) + "</t></si>"
	repeated := withSharedStrings(strings.Repeat(`<c t="s"><v>0</v></c>;`, 9), longString)
	for name, c := range map[string]struct {
		role        Role
		text, limit string
	}{
		"a member":        {Nodes, zipped(map[string]string{"n.csv": lampTable + padding + padding}), "once decompressed"},
		"side files":      {Nodes, zipped(changed(changed(lampFiles, "s.prj", padding), "s.cpg", padding)), "once decompressed"},
		"documents":       {Nodes, zipped(map[string]string{"a.kml": kml(padding), "b.kml": kml(padding)}), "once decompressed"},
		"bzip2":           {Obstacles, strings.Repeat(fixture("triangle.wkt.bz2"), size/10), "once decompressed"},
		"a sheet":         {Nodes, workbook(padding + padding), "once decompressed"},
		"a shared string": {Nodes, repeated, "once decompressed"},
		"rows":            {Nodes, workbook(lampRows), "1 nodes"},
		"placemarks":      {Nodes, kml(kmlPoints), "1 nodes"},
		"points":          {Nodes, zipped(lampFiles), "1 nodes"},
		"KML's corners":   {Obstacles, kml(placemark("<LineString><coordinates>" + strings.Repeat("0,0 1,1 ", 50) + "</coordinates></LineString>")), "99 corners"},
		"shapes' corners": {Obstacles, zippedShapes(slices.Repeat([]string{partsRecord(polygonShape, clockwise)}, 25)...), "99 corners"},
		"folders":         {Nodes, kml(strings.Repeat("<Folder>", reading.MaxNesting)), "64 levels"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := parseWithin(rawfile.File{Data: []byte(c.text)}, Options{Role: c.role}, limits{bytes: size, nodes: 1, corners: 99})
			checkRefusal(t, err, "limit", c.limit)
		})
	}
}
