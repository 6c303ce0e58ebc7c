package mapfile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"thetanet/internal/input/rawfile"
	"thetanet/internal/input/reading"
	"thetanet/internal/input/textenc"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func gzipped(text string) string {
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	_, _ = writer.Write([]byte(text)) // a buffer cannot fail
	_ = writer.Close()
	return packed.String()
}

// TestAnySavingReadsAlike saves each good example of each text format in other ways.
func TestAnySavingReadsAlike(t *testing.T) {
	encoded := func(e encoding.Encoding) func(string) string {
		return func(text string) string {
			saved, err := e.NewEncoder().String(text)
			if err != nil {
				t.Fatal(err)
			}
			return saved
		}
	}
	savings := map[string]func(string) string{
		"gzip":          gzipped,
		"UTF-8 mark":    encoded(unicode.UTF8BOM),
		"UTF-16":        encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"bare UTF-16BE": encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"UTF-32":        encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"CRLF":          func(text string) string { return strings.ReplaceAll(text, "\n", "\r\n") },
		"Ctrl-Z":        func(text string) string { return text + "\n\x1a" },
	}
	for role, examples := range map[Role][]example{
		Nodes:     slices.Concat(tableExamples, oneColumnExamples, recordExamples, coojaExamples),
		Obstacles: slices.Concat(geoJSONExamples, wktExamples, sumoExamples, osmXMLExamples, osmJSONExamples),
	} {
		for name, save := range savings {
			saved := slices.DeleteFunc(slices.Clone(examples), func(e example) bool { return e.refusal != nil })
			for i := range saved {
				saved[i].text = save(saved[i].text)
			}
			t.Run(name, func(t *testing.T) { checkExamples(t, role, saved) })
		}
	}
}

var encodingExamples = []example{
	{name: "code page outside the ids", text: "id,x,y,note\na,1,2,caf\xe9", want: "a(1 2)"},
	{name: "code page in an id", text: "id,x,y\ncaf\xe9,1,2", want: "café(1 2)", warnings: says("nodes.encoding")},
	{name: "named code page", text: "id,x,y\n\xe4\xee\xec,1,2", options: Options{Encoding: "cp1251"}, want: "дом(1 2)"},
	{name: "stray byte", text: "id,x,y,note\ncafé,1,2,\xa0", want: "café(1 2)", warnings: says("nodes.encoding")},
	{name: "declared code page", text: "<?xml version='1.0' encoding='windows-1251'?><shapes><poi id='\xe4' x='1' y='2'/></shapes>", want: "д(1 2)"},
	{name: "wrong name", text: "id,x,y\ncaf\xe9,1,2", options: Options{Encoding: "utf-8"}, refusal: says("line 2", "0xE9", "nodes.encoding")},
	{name: "unknown name", text: "x,y\n1,2", options: Options{Encoding: "runes"}, refusal: says(`"runes"`, "nodes.encoding")},
	{name: "old workbook", text: "\xd0\xcf\x11\xe0", refusal: says(".xlsx or CSV")},
	{name: "binary", text: "\x89XYZ\x01\x02\x03\x04\x05\x06\x07", refusal: says("binary")},
	{name: "empty", text: textenc.BOM + "\n", refusal: says("empty")},
	{name: "cut-off gzip", text: gzipped("x,y\n1,2")[:20], refusal: says("cut off")},
}

func TestEncodings(t *testing.T) { checkExamples(t, Nodes, encodingExamples) }

func TestLimits(t *testing.T) {
	small := limits{bytes: 100, nodes: 1, corners: 2, osmNodes: 6}
	for _, c := range []struct {
		role        Role
		text, limit string
	}{
		{Nodes, gzipped(strings.Repeat("1,2\n", 100)), "once decompressed"},
		{Obstacles, townPBF(true), "once decompressed"},
		{Nodes, "1,2\n3,4", "1 nodes"},
		{Nodes, "[[1,2],[3,4]]", "1 nodes"},
		{Nodes, "x,y\n1,2" + strings.Repeat(",", reading.MaxProperties), "columns"},
		{Obstacles, triangleJSON, "2 corners"},
		{Obstacles, "LINESTRING(0 0,1 1) LINESTRING(0 0,1 1)", "2 corners"},
		{Obstacles, sumoTown, "2 corners"},
		{Obstacles, osmXML(shedWay), "6 OpenStreetMap nodes"},
	} {
		_, err := parseWithin(rawfile.File{Data: []byte(c.text)}, Options{Role: c.role}, small)
		checkRefusal(t, err, "limit", c.limit)
	}
}

func TestUnreadableFiles(t *testing.T) {
	dir := t.TempDir()
	sparse := filepath.Join(dir, "huge.csv")
	if err := errors.Join(os.WriteFile(sparse, nil, 0o600), os.Truncate(sparse, rawfile.MaxBytes+1<<20)); err != nil {
		t.Fatal(err)
	}
	for path, cause := range map[string]string{sparse: "limit of 1024 MiB", dir: "not a regular file", filepath.Join(dir, "absent"): "nodes.file"} {
		_, err := Read(path, Options{Role: Nodes})
		checkRefusal(t, err, path, cause)
	}
}
