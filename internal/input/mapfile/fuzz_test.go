package mapfile

import (
	"strings"
	"testing"

	"thetanet/internal/base/format"
	"thetanet/internal/input/rawfile"
)

func fuzzReader(f *testing.F, examples []example) {
	for _, e := range examples {
		f.Add([]byte(e.text), "", "")
		f.Add([]byte(e.text), "type", "2")
	}
	f.Fuzz(func(t *testing.T, data []byte, property, column string) {
		checkAnyInput(t, rawfile.File{Data: data}, property, column)
	})
}

// checkAnyInput wants a printable error, or else a file that keeps the promises of its types.
func checkAnyInput(t *testing.T, in rawfile.File, property, column string) {
	for _, role := range []Role{Nodes, Obstacles} {
		options := Options{Role: role, Barriers: true, Property: property, Columns: Columns{X: column}}
		if len(in.Data)%2 == 1 {
			options.Heights, options.Floors = true, true
			options.Water = true
		}
		if property != "" {
			options.Filter = Filter{property: {"*"}}
		}
		file, err := parseWithin(in, options, limits{bytes: 1 << 20, nodes: 1000, corners: 1000, osmNodes: 1000})
		if err != nil {
			checkPrintable(t, err.Error())
			continue
		}
		checkPrintable(t, strings.Join(file.Warnings, " "))
		checkPromises(t, file)
	}
}

func checkPrintable(t *testing.T, message string) {
	if format.Printable(message) != message {
		t.Fatalf("unfit for a terminal: %q", message)
	}
}

func checkPromises(t *testing.T, file *File) {
	if len(file.Nodes)+len(file.Outlines) == 0 {
		t.Fatal("nothing was read, and yet there is no error")
	}
	var positions []Point
	for _, node := range file.Nodes {
		positions = append(positions, node.At)
	}
	for _, outline := range file.Outlines {
		if len(outline.Rings) == 0 {
			t.Fatalf("%s has no ring", outline.Name)
		}
		for _, ring := range outline.Rings {
			if len(ring) < 2 || (outline.Polygon && (len(ring) < 3 || ring[0] == ring[len(ring)-1])) {
				t.Fatalf("%s has the ring %v", outline.Name, ring)
			}
			positions = append(positions, ring...)
		}
	}
	for _, p := range positions {
		if err := checkPoint(p); err != nil {
			t.Fatal(err)
		}
	}
}

func FuzzTable(f *testing.F)     { fuzzReader(f, append(encodingExamples, tableExamples...)) }
func FuzzOneColumn(f *testing.F) { fuzzReader(f, oneColumnExamples) }
func FuzzGeoJSON(f *testing.F)   { fuzzReader(f, geoJSONExamples) }
func FuzzRecords(f *testing.F)   { fuzzReader(f, recordExamples) }
func FuzzWKT(f *testing.F)       { fuzzReader(f, wktExamples) }
func FuzzSUMO(f *testing.F)      { fuzzReader(f, sumoExamples) }
func FuzzCooja(f *testing.F)     { fuzzReader(f, coojaExamples) }
func FuzzOSMXML(f *testing.F)    { fuzzReader(f, osmXMLExamples) }
func FuzzOSMJSON(f *testing.F)   { fuzzReader(f, osmJSONExamples) }
func FuzzOSMPBF(f *testing.F)    { fuzzReader(f, osmPBFExamples) }

func FuzzKML(f *testing.F)     { fuzzReader(f, kmlExamples) }
func FuzzArchive(f *testing.F) { fuzzReader(f, append(archiveExamples, kmzExamples...)) }

// FuzzShapefile and FuzzWorkbook change the files inside an archive, whose checksums would stop a change to it.
func FuzzShapefile(f *testing.F) {
	for _, e := range shapefileExamples {
		a, err := rawfile.OpenArchive([]byte(e.text), rawfile.MaxBytes)
		if err != nil {
			f.Fatal(err)
		}
		in, err := a.Load("s.shp")
		if err != nil {
			f.Fatal(err)
		}
		f.Add(in.Data, in.Sides[".shx"], in.Sides[".dbf"], in.Sides[".cpg"])
	}
	f.Fuzz(func(t *testing.T, shp, shx, dbf, cpg []byte) {
		checkAnyInput(t, rawfile.File{Data: shp}, "", "")
		checkAnyInput(t, rawfile.File{Data: shp, Sides: map[string][]byte{".shx": shx, ".dbf": dbf, ".cpg": cpg}}, "", "")
	})
}

func FuzzWorkbook(f *testing.F) {
	f.Add(lampRows, "")
	f.Add(sheetRows("WKT|POINT(1 2)"), `<row r="3" hidden="1"><c r="B3" t="s"><v>0</v></c></row>`)
	f.Fuzz(func(t *testing.T, first, second string) {
		checkAnyInput(t, rawfile.File{Data: []byte(workbook(first, second))}, "", "")
	})
}
