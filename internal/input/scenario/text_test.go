package scenario

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func TestTextAsPeopleSaveIt(t *testing.T) {
	clean := string(readFile(t, "testdata/full.yaml"))
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) string {
		text, err := unicode.UTF16(order, mark).NewEncoder().String(clean)
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	want := mustParse(t, clean)
	for form, text := range map[string]string{
		"byte-order mark":      "\ufeff" + clean,
		"UTF-16":               utf16(unicode.LittleEndian, unicode.UseBOM),
		"unmarked UTF-16":      utf16(unicode.BigEndian, unicode.IgnoreBOM),
		"CRLF":                 strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":                   strings.ReplaceAll(clean, "\n", "\r"),
		"tabs after colons":    strings.ReplaceAll(clean, ": ", ":\t"),
		"tabs at line ends":    strings.ReplaceAll(clean, "\n", "\t\n"),
		"tabs before comments": strings.ReplaceAll(clean, "\n", "\n\t# note\n"),
		"tabs on blank rows":   strings.ReplaceAll(clean, "\n", "\n\t\n"),
	} {
		got, err := parse(t, text)
		if err != nil || !got.Equal(want) {
			t.Errorf("%s: got %+v, %v", form, got, err)
		}
	}
}
