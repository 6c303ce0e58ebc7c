package mapfile

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"thetanet/internal/input/coordsys"
	"thetanet/internal/input/rawfile"
)

func littleEndian(values ...any) (text string) {
	for _, value := range values {
		data, err := binary.Append(nil, binary.LittleEndian, value)
		if err != nil {
			panic(err)
		}
		text += string(data)
	}
	return text
}

func inWords(bytes int) string { return string(binary.BigEndian.AppendUint32(nil, uint32(bytes/2))) }

func pointRecord(x, y float64) string { return littleEndian(int32(pointShape), x, y) }

// partsRecord takes each part as x, y, x, y…
func partsRecord(kind int32, parts ...[]float64) string {
	var starts []int32
	var values []float64
	for _, part := range parts {
		starts, values = append(starts, int32(len(values)/2)), append(values, part...)
	}
	return littleEndian(kind, [4]float64{}, int32(len(parts)), int32(len(values)/2), starts, values)
}

// shapes gives a .shp and its .shx.
func shapes(records ...string) (shp, shx string) {
	for _, record := range records {
		shx += inWords(shapeHeaderSize+len(shp)) + inWords(len(record))
		shp += inWords(0) + inWords(len(record)) + record
	}
	withHeader := func(body string) string {
		return "\x00\x00\x27\x0a" + strings.Repeat("\x00", 20) + inWords(shapeHeaderSize+len(body)) +
			littleEndian(int32(1000)) + records[0][:4] + strings.Repeat("\x00", 64) + body
	}
	return withHeader(shp), withHeader(shx)
}

// dbf gives a table of one field, six wide. Each row starts with its mark of deletion.
func dbf(driver byte, field string, kind byte, rows ...string) string {
	const width = 6
	var name [11]byte
	copy(name[:], field)
	text := littleEndian([4]byte{3}, uint32(len(rows)), uint16(65), uint16(1+width), [17]byte{}, driver, [2]byte{},
		name, kind, [4]byte{}, byte(width), [15]byte{}, byte(0x0d))
	for _, row := range rows {
		text += row + strings.Repeat(" ", 1+width-len(row))
	}
	return text
}

const geographicPRJ = `GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],` +
	`PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]`

// shapefile gives the files of some records, with the ids a, b and so on.
func shapefile(records ...string) map[string]string {
	var rows []string
	for i := range records {
		rows = append(rows, " "+string(rune('a'+i)))
	}
	shp, shx := shapes(records...)
	return map[string]string{"s.shp": shp, "s.shx": shx, "s.dbf": dbf(0, "ID", 'C', rows...), "s.prj": geographicPRJ}
}

// changed gives a copy of some files with one replaced, or left out if the text is empty.
func changed(files map[string]string, name, text string) map[string]string {
	files = maps.Clone(files)
	if files[name] = text; text == "" {
		delete(files, name)
	}
	return files
}

var (
	lampFiles = shapefile(pointRecord(1.5, 2), pointRecord(30, -4.25))
	hutFiles  = shapefile(partsRecord(polygonShape, []float64{0, 0, 0, 3, 4, 0, 0, 0}))
	clockwise = []float64{0, 0, 0, 9, 9, 9, 9, 0, 0, 0}
)

const hut = "[0 0,0 3,4 0]"

func lampsWith(name, text string) string { return zipped(changed(lampFiles, name, text)) }

func lampsNamed(driver byte, page, first string) string {
	return zipped(changed(changed(lampFiles, "s.cpg", page), "s.dbf", dbf(driver, "ID", 'C', " "+first, " b")))
}

func zippedShapes(records ...string) string { return zipped(shapefile(records...)) }

// withStaleRecord has a record that an edit has left behind, and that the index skips.
func withStaleRecord() string {
	shp, _ := shapes(pointRecord(1.5, 2), pointRecord(30, -4.25), pointRecord(7, 7))
	return lampsWith("s.shp", shp)
}

var shapefileExamples = []example{
	{name: "points", text: zipped(lampFiles), want: twoNodes, kind: coordsys.Degrees},
	{name: "no index", text: lampsWith("s.shx", ""), want: twoNodes},
	{name: "a stale record", text: withStaleRecord(), want: twoNodes},
	{name: "another's index", text: lampsWith("s.shx", hutFiles["s.shx"]), refusal: says(".shx does not fit")},
	{name: "no table", text: lampsWith("s.dbf", ""), want: "(1.5 2) (30 -4.25)", warnings: says("no .dbf")},
	{name: "another's table", text: lampsWith("s.dbf", hutFiles["s.dbf"]), refusal: says("2 shapes", "1 row")},
	{name: "cut-off table", text: lampsWith("s.dbf", lampFiles["s.dbf"][:75]), refusal: says(".dbf", "cut off")},
	{name: "cut off", text: lampsWith("s.shp", lampFiles["s.shp"][:140]), refusal: says("cut off")},
	{name: "deleted", text: lampsWith("s.dbf", dbf(0, "ID", 'C', " a", "*b")), want: "a(1.5 2)", warnings: says("record 2")},
	{name: "numbers", text: lampsWith("s.dbf", dbf(0, "ID", 'N', "  10.00", " ******")), want: "10(1.5 2) (30 -4.25)"},
	{name: "excluded", text: zipped(lampFiles), options: Options{Exclude: Filter{"id": {"b"}}}, want: "a(1.5 2)"},
	{name: "misnamed id", text: zipped(lampFiles), options: Options{Columns: Columns{ID: "n"}},
		refusal: says("nodes.columns.id")},
	{name: "null", text: zippedShapes(pointRecord(1.5, 2), littleEndian(int32(0))), want: "a(1.5 2)",
		warnings: says("no geometry")},
	{name: "no value", text: zippedShapes(pointRecord(math.NaN(), 2)), refusal: says("record 1", "not a position")},
	{name: "a height", text: zippedShapes(littleEndian(int32(11), 1.5, 2.0, 9.0)), want: "a(1.5 2)", warnings: says("z is")},
	{name: "a measure", text: zippedShapes(littleEndian(int32(21), 1.5, 2.0, 9.0)), want: "a(1.5 2)"},
	{name: "many points", want: "a(1 2) a(3 4)",
		text: zippedShapes(littleEndian(int32(multiPointShape), [4]float64{}, int32(2), []float64{1, 2, 3, 4}))},

	{name: "code page", text: lampsNamed(0x03, "ANSI 1251\r\n", "\xe4"), want: "д(1.5 2) b(30 -4.25)"},
	{name: "ISO page", text: lampsNamed(0, "88592", "\xb3"), want: "ł(1.5 2) b(30 -4.25)"},
	{name: "language driver", text: lampsNamed(0xc9, "", "\xe4"), want: "д(1.5 2) b(30 -4.25)"},
	{name: "overruled page", text: lampsNamed(0, "1252", "\xe4"), options: Options{Encoding: "cp1251"},
		want: "д(1.5 2) b(30 -4.25)"},
	{name: "no page", text: lampsNamed(0x57, "", "\xe4"), want: "ä(1.5 2) b(30 -4.25)", warnings: says("nodes.encoding")},
	{name: "wrong page", text: lampsNamed(0, "UTF-8", "caf\xe9"), want: "café(1.5 2) b(30 -4.25)",
		warnings: says("nodes.encoding")},
	{name: "half a letter", text: lampsNamed(0, "UTF-8", "abcde\xc3"), want: "abcde(1.5 2) b(30 -4.25)"},
	{name: "unknown page", text: lampsNamed(0, "System", "a"), want: twoNodes, warnings: says(`"System"`)},

	{name: "lines", options: asMap, want: "<0 0,1 1> <2 2,3 3>",
		text: zippedShapes(partsRecord(lineShape, []float64{0, 0, 1, 1}, []float64{2, 2, 3, 3}))},
	{name: "a hole before its outline", options: asMap,
		want: "[0 0,0 9,9 9,9 0|1 1,2 1,1 2] [20 0,20 3,24 0]", text: zippedShapes(
			partsRecord(polygonShape, []float64{1, 1, 2, 1, 1, 2, 1, 1}, clockwise, []float64{20, 0, 20, 3, 24, 0, 20, 0}))},
	{name: "a hole wound as an outline", options: asMap, want: "[0 0,0 9,9 9,9 0|1 1,1 2,2 1]", warnings: says("clockwise"),
		text: zippedShapes(partsRecord(polygonShape, clockwise, []float64{1, 1, 1, 2, 2, 1, 1, 1}))},
	{name: "multipatch", text: zippedShapes(littleEndian(int32(multiPatchShape))), options: asMap,
		refusal: says("footprints")},
	{name: "more corners than bytes", options: asMap, refusal: says("damaged"),
		text: zippedShapes(littleEndian(int32(polygonShape), [4]float64{}, int32(1), int32(math.MaxInt32), int32(0)))},
}

func TestShapefile(t *testing.T) { checkExamples(t, Nodes, shapefileExamples) }

// All shapes but a lone point have the range of their heights before the heights.
func TestHeightsOfManyPoints(t *testing.T) {
	record := littleEndian(int32(10+multiPointShape), [4]float64{}, int32(2), []float64{1, 2, 3, 4},
		[]float64{5, 7}, []float64{7, 5})
	file, err := parse([]byte(zippedShapes(record)), Options{Role: Nodes, Heights: true})
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(file.Heights, []float64{7, 5}) {
		t.Errorf("got the heights %v", file.Heights)
	}
}

func writeLoose(t *testing.T, files map[string]string) (shp string) {
	dir := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(dir, "s.shp")
}

func TestLooseSideFiles(t *testing.T) {
	path := writeLoose(t, changed(changed(lampFiles, "s.dbf", ""), "S.DBF", lampFiles["s.dbf"]))
	file, err := Read(path, Options{Role: Nodes})
	if err != nil {
		t.Fatal(err)
	}
	if got := describe(file); got != twoNodes {
		t.Errorf("got %s", got)
	}
	if hash, err := rawfile.Hash(path); hash != file.SHA256 {
		t.Errorf("Hash gives %q (%v), and Read %q", hash, err, file.SHA256)
	}
	_, err = Read(strings.TrimSuffix(path, ".shp")+".prj", Options{Role: Nodes})
	checkRefusal(t, err, "name the .shp")
}

func TestTheHashCoversEachSideFile(t *testing.T) {
	var seen []string
	files := changed(changed(lampFiles, "s.cpg", "1252"), "other.dbf", "text")
	for _, name := range []string{"other.dbf", "s.shx", "s.dbf", "s.prj", "s.cpg"} {
		hash, err := rawfile.Hash(writeLoose(t, changed(files, name, "?"+files[name][1:])))
		if err != nil || slices.Contains(seen, hash) {
			t.Errorf("a change to %s leaves the hash %q (%v)", name, hash, err)
		}
		seen = append(seen, hash)
	}
	const table = "x,y\n1,2"
	hash, err := rawfile.Hash(writeLoose(t, changed(lampFiles, "s.shp", table)))
	if want := fmt.Sprintf("%x", sha256.Sum256([]byte(table))); hash != want {
		t.Errorf("a file that is no shapefile has the hash %q (%v), want %s", hash, err, want)
	}
}
