package mapfile

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"thetanet/internal/input/coordsys"
	"thetanet/internal/input/table"
)

// workbook gives an .xlsx file from the rows of each sheet. The sheets are named S1, S2 and so on.
func workbook(sheets ...string) string { return zipped(workbookParts(sheets...)) }

// edited gives a workbook with a text replaced in all of its parts, and in their names.
func edited(parts map[string]string, old, replacement string) string {
	files := map[string]string{}
	for name, text := range parts {
		files[strings.ReplaceAll(name, old, replacement)] = strings.ReplaceAll(text, old, replacement)
	}
	return zipped(files)
}

func withSharedStrings(rows, items string) string {
	parts := workbookParts(sheetRows(rows))
	parts["xl/SharedStrings.xml"] = "<sst>" + items + "</sst>"
	return zipped(parts)
}

func workbookParts(sheets ...string) map[string]string {
	const office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	const spreadsheet = `xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
	relationships := func(list string) string {
		return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">` + list + "</Relationships>"
	}
	files := map[string]string{
		"_rels/.rels": relationships(`<Relationship Id="r" Type="` + office + `/officeDocument" Target="xl/workbook.xml"/>`),
	}
	var names, links string
	for i, rows := range sheets {
		number := i + 1
		names += fmt.Sprintf(`<sheet name="S%[1]d" sheetId="%[1]d" r:id="r%[1]d"/>`, number)
		links += fmt.Sprintf(`<Relationship Id="r%[1]d" Type="%[2]s/worksheet" Target="worksheets/sheet%[1]d.xml"/>`, number, office)
		files[fmt.Sprintf("xl/worksheets/sheet%d.xml", number)] = "<worksheet " + spreadsheet + "><sheetData>" + rows + "</sheetData></worksheet>"
	}
	files["xl/workbook.xml"] = "<workbook " + spreadsheet + ` xmlns:r="` + office + `"><sheets>` + names + "</sheets></workbook>"
	files["xl/_rels/workbook.xml.rels"] = relationships(links)
	return files
}

// sheetRows parts rows by "|" and cells by ";". A cell that starts with "<" stands as it is.
func sheetRows(text string) (rows string) {
	for row := range strings.SplitSeq(text, "|") {
		rows += "<row>"
		for cell := range strings.SplitSeq(row, ";") {
			switch {
			case strings.HasPrefix(cell, "<"):
				rows += cell
			case table.IsPlainNumber(cell, '.'):
				rows += "<c><v>" + cell + "</v></c>"
			default:
				rows += `<c t="inlineStr"><is><t>` + cell + "</t></is></c>"
			}
		}
		rows += "</row>"
	}
	return rows
}

func oneSheet(text string) string { return workbook(sheetRows(text)) }

var (
	lampRows   = sheetRows("id;x;y|a;1.5;2|b;30;-4.25")
	twoSheets  = workbook(sheetRows("id;x;y|c;7;8"), lampRows)
	bothSheets = Options{Filter: Filter{"sheet": {"S1", "S2"}}}
)

var workbookExamples = []example{
	{name: "plain", text: workbook(lampRows), want: twoNodes},
	{name: "GDAL's", text: fixture("lamps.xlsx"), want: siteLamps, kind: coordsys.Degrees},
	{name: "a title and a margin", text: oneSheet("Lamps, 2 of 3||;id;x;y|;a;1.5;2|;b;30;-4.25"), want: twoNodes},
	{name: "an empty cell", text: oneSheet("id;floor;x;y|a;;1.5;2|b;3;30;-4.25"), want: twoNodes},
	{name: "numbers as text", text: oneSheet("id;x;y|a;1,5;2|b;30;-4.25"), want: twoNodes},
	{name: "a stored number is never grouped", text: oneSheet("x;y|1.234;0,5"), want: "(1.234 0.5)"},
	{name: "marks in a cell", text: oneSheet("id;x;y|\"a\"\nb\tc;1;2"), want: `"a" b c(1 2)`},
	{name: "a formula", text: oneSheet("id;x;y|a;<c><f>3/2</f><v>1.5</v></c>;2|b;<c><f>5*6</f></c>;3"), want: "a(1.5 2)",
		warnings: says("no position: line 3")},
	{name: "a failed formula", text: oneSheet(`x;y|1;2|<c t="e"><v>#DIV/0!</v></c>;3`),
		refusal: says(`sheet "S1"`, "line 3")},
	{name: "a failed look-up", text: oneSheet("x;y|1;2|#N/A;#N/A"), want: "(1 2)", warnings: says("no position: line 3")},
	{name: "a hidden row", text: workbook(lampRows + `<row r="9" hidden="1"><c/><c><v>7</v></c><c><v>8</v></c></row>`),
		want: twoNodes + " (7 8)", warnings: says("1 hidden row too: line 9")},
	{name: "merged cells", options: Options{Filter: Filter{"id": {"a"}}}, want: "a(1.5 2)",
		warnings: says("merged across rows"),
		text:     workbook(lampRows + `</sheetData><mergeCells><mergeCell ref="A2:A3"/></mergeCells><sheetData>`)},
	{name: "notes first", text: workbook(sheetRows("Costs|12;14"), "", lampRows), want: twoNodes,
		warnings: says("1 other sheet")},
	{name: "two sheets", text: twoSheets, want: "c(7 8)", warnings: says("{sheet: NAME} chooses one): S2")},
	{name: "one chosen", text: twoSheets, options: Options{Filter: Filter{"sheet": {"S2"}}}, want: twoNodes},
	{name: "both chosen", text: twoSheets, options: bothSheets, want: "c(7 8) " + twoNodes},
	{name: "all chosen", text: workbook(sheetRows("Notes"), sheetRows("y;x|8;7|;1"), lampRows), want: "(7 8) " + twoNodes,
		options:  Options{Filter: Filter{"sheet": {"*"}}},
		warnings: says("1 sheet with no table of the kind that is needed: S1", "no position: line 3 of S2")},
	{name: "one of two misnamed", text: twoSheets, options: Options{Filter: Filter{"sheet": {"S2", "S3"}}}, want: twoNodes,
		warnings: says(`no sheet is named "S3"`)},
	{name: "sheets in two units", text: workbook(sheetRows("x (ft);y (ft)|7;8"), lampRows), options: bothSheets,
		refusal: says(`sheet "S2"`, "differ in kind or unit")},
	{name: "heights in two units", text: workbook(sheetRows("x;y;z (ft)|7;8;9"), sheetRows("x;y;z|1;2;3")),
		options: Options{Filter: bothSheets.Filter, Heights: true}, refusal: says("differ in kind or unit")},
	{name: "a hidden sheet comes last", text: edited(workbookParts(sheetRows("x;y|7;8"), lampRows), `"S1"`, `"S1" state="hidden"`),
		want: twoNodes, warnings: says("chooses one): S1")},
	{name: "a long name of a sheet", text: edited(workbookParts(lampRows), "S1", strings.Repeat("[long]/", 9)), want: twoNodes},
	{name: "another name of the main part", text: edited(workbookParts(lampRows), "workbook.xml", "workbook2.xml"), want: twoNodes},
	{name: "another folder", text: edited(workbookParts(lampRows), "xl/", "book/"), want: twoNodes},
	{name: "absolute targets", text: edited(workbookParts(lampRows), `"worksheets/s`, `"/XL/worksheets/S`), want: twoNodes},
	{name: "a missing part", text: edited(workbookParts(lampRows), `"worksheets/`, `"gone/`), refusal: says("lacks xl/gone/")},
	{name: "ids that are decimals", text: oneSheet("id;x;y|1.1000000000000001;1;2|2.2999999999999998;3;4|1E+3;5;6"),
		want: "1.1(1 2) 2.3(3 4) 1000(5 6)"},
	{name: "booleans", text: oneSheet(`x;y;retired|1;2;<c t="b"><v>0</v></c>|3;4;<c t="b"><v>1</v></c>`), want: "(1 2)",
		options: Options{Exclude: Filter{"retired": {"true"}}}},
	{name: "shared strings", want: "a b_x(1 2) 東(3 4)", text: withSharedStrings(
		`id;x;y|<c t="s"><v>0</v></c>;1;2|<c t="s"><v>2</v></c>;3;4`,
		`<si><r><t>a </t></r><r><t>b_x005F_x</t></r></si><si/><si><t>東</t><rPh><t>ヒガシ</t></rPh></si>`)},
	{name: "a missing string", text: withSharedStrings(`<c t="s"><v>1</v></c>`, "<si/>"), refusal: says("text is missing")},
	{name: "cells far apart", options: Options{Columns: Columns{X: "27", Y: "53"}}, want: "a(1 2)",
		text: oneSheet(`id;<c r="AA1" t="str"><v>u</v></c>;<c r="BA1" t="str"><v>v</v></c>|` +
			`a;<c r="BA2"><v>2</v></c>;<c r="AA2"><v>1</v></c>`)},
	{name: "a note in the margin", text: oneSheet("id;x;y;kind|a;1.5;2;pole;3 m high|b;30;-4.25"), want: twoNodes},
	{name: "a note beside WKT", text: oneSheet("id;wkt|a;POINT(1 2);check"), want: "a(1 2)"},
	{name: "a header in two rows", options: Options{Exclude: Filter{"Notes": {"gone"}}}, want: twoNodes, kind: coordsys.Degrees,
		text: workbook(sheetRows("ID;Position;;Notes|;Latitude;Longitude|a;2;1.5;ok|b;-4.25;30|c;1;1;gone") +
			`</sheetData><mergeCells><mergeCell ref="A1:A2"/></mergeCells><sheetData>`)},
	{name: "formulas that were never calculated", text: oneSheet("id;x;y|a;<c><f>1+1</f><v/></c>;2"),
		refusal: says("no stored results")},
	{name: "misnamed", text: twoSheets, options: Options{Filter: Filter{"sheet": {"S3"}}},
		refusal: says("S1, S2", "nodes.filter")},
	{name: "obstacles", text: oneSheet("name;WKT|hut;POLYGON((0 0,4 0,0 3,0 0))"), options: asMap, want: triangle},
	{name: "no values", text: workbook(""), refusal: says("no values", "nodes.file")},
	{name: "a damaged sheet", text: workbook(lampRows + "<row><c>"), refusal: says("sheet1.xml", "not valid XML")},
	{name: "an encoding", text: workbook(lampRows), options: Options{Encoding: "cp1251"}, want: twoNodes,
		warnings: says("no effect")},
}

func TestWorkbook(t *testing.T) { checkExamples(t, Nodes, workbookExamples) }

func TestAWorkbooksMemoryFollowsTheCellsThatHoldSomething(t *testing.T) {
	const rows = 2000
	var xml strings.Builder
	xml.WriteString(sheetRows("id;x;y"))
	for i := range rows {
		xml.WriteString(sheetRows(fmt.Sprintf(`n%d;%[1]d;1;<c r="XFD%d" t="str"><v>note</v></c>`, i, i+2)))
	}
	xml.WriteString(`<row r="1048576"><c r="XFD1048576" s="1"/></row>`)
	data := []byte(workbook(xml.String()))

	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	file, err := parse(data, Options{Role: Nodes})
	runtime.ReadMemStats(&after)
	if err != nil || len(file.Nodes) != rows || len(file.Warnings) > 0 {
		t.Fatalf("got %+v, %v", file, err)
	}
	const aByteForEachCell = rows * 16384
	if used := after.TotalAlloc - before.TotalAlloc; used > aByteForEachCell {
		t.Errorf("allocated %d bytes", used)
	}
}
