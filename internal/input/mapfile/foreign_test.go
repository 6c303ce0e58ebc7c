package mapfile

import (
	"testing"

	"thetanet/internal/input/textenc"
)

func TestForeignFormatsAreNamed(t *testing.T) {
	const (
		dxf     = "  0\r\nSECTION\r\n  2\r\nENTITIES\r\n  0\r\nPOINT\r\n 10\r\n1.0\r\n"
		ogr2ogr = "ogr2ogr map.geojson FILE"
	)
	examples := []example{
		{name: "DXF", text: dxf, refusal: says("a DXF drawing", ogr2ogr, "coordinates: metres")},
		{name: "DXF with a comment", text: textenc.BOM + "999\ndxfrw 0.6.3\n" + dxf, refusal: says("a DXF drawing")},
		{name: "zipped DXF", text: zipped(map[string]string{"plan.dxf": dxf}), refusal: says("plan.dxf", "a DXF drawing")},
		{name: "binary DXF", text: "AutoCAD Binary DXF\r\n\x1a\x00", refusal: says("binary DXF", ogr2ogr)},
		{name: "DWG", text: "AC1032\x00\x00\x00", refusal: says("DWG", "ASCII DXF", ogr2ogr)},
		{name: "SVG", text: "<svg/>", refusal: says("SVG", "DXF")},
		{name: "IFC", text: "ISO-10303-21;\nHEADER;", refusal: says("IFC", "DXF")},
		{name: "MapInfo", text: "Version 300\nCharset \"Neutral\"\nData\nPoint 1 2", refusal: says("MapInfo", ogr2ogr)},
		{name: "FlatGeobuf", text: "fgb\x03fgb\x00", refusal: says("FlatGeobuf", ogr2ogr)},
		{name: "geodatabase", text: zipped(map[string]string{"a.gdb/a1.gdbtable": "?"}), refusal: says("geodatabase")},
		{name: "raster", text: "ncols 2\nnrows 2\n1 2\n3 4", refusal: says("raster")},
		{name: "PDF", text: "%PDF-1.7\n1 0 obj", refusal: says("PDF", "trace its walls")},
		{name: "an id like DWG's version", text: "AC1032,1.5,2", want: "AC1032(1.5 2)"},
		{name: "an id like Parquet's mark", text: "PAR1,1.5,2", want: "PAR1(1.5 2)"},
	}
	checkExamples(t, Nodes, examples)
}
