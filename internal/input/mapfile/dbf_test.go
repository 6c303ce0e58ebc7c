package mapfile

import (
	"testing"

	"thetanet/internal/input/textenc"
)

// The right texts are those that GDAL's ogrinfo gives.
func TestDBFCodePages(t *testing.T) {
	for _, e := range []struct {
		driver              byte
		page, written, want string
	}{
		{0x1f, "", "\x9d\xa2d\xab", "Łódź"},
		{0xcc, "", "R\xeega", "Rīga"},
		{0x1b, "", "\x9b\x81", "¢ü"},
		{0x08, "", "\x9b\xaf", "ø¤"},
		{0x24, "", "S\x84o", "São"},
		{0x6b, "", "\x98\x9f\xa7", "İşğ"},
		{0x6a, "", "\x80\xe0", "Αω"},
		{0x67, "", "\x8d\x8c", "Þð"},
		{0x04, "", "\x8e", "é"},
		{0x96, "", "\x80", "А"},
		{0x97, "", "\xfc", "Ł"},
		{0x03, "857", "\x98\x9f\xa7", "İşğ"},
		{0, "OEM 775", "\x8c", "ī"},
		{0, "CP869", "\xa4", "Α"},
		{0, "858", "\xd5", "€"},
		{0, "28592", "\xb3", "ł"},
	} {
		file, err := parse([]byte(lampsNamed(e.driver, e.page, e.written)), Options{Role: Nodes})
		if err != nil || file.Nodes[0].ID != e.want || len(file.Warnings) > 0 {
			t.Errorf("driver %#x, .cpg %q: got %+v, %v; want %s", e.driver, e.page, file, err, e.want)
		}
	}
}

func TestEveryDriverOfOnePageReadsAlike(t *testing.T) {
	for want, drivers := range map[string]string{
		"¥╨": "\x01\x0b\x0d\x0f\x11\x15\x18\x19\x1b",
		"Øð": "\x02\x0a\x0e\x10\x12\x14\x16\x1a\x1d\x25\x37",
		"Łđ": "\x1f\x22\x23\x40\x64\x87",
		"Øº": "\x6b\x88",
		"Ø╨": "\x08\x17\x66\x67",
		"Э╨": "\x26\x65",
	} {
		for _, driver := range []byte(drivers) {
			file, err := parse([]byte(lampsNamed(driver, "", "\x9d\xd0")), Options{Role: Nodes})
			if err != nil || file.Nodes[0].ID != want {
				t.Errorf("driver %#x: got %+v, %v; want %s", driver, file, err, want)
			}
		}
	}
}

func TestDBFLogicalFields(t *testing.T) {
	for _, rows := range [][]string{{" F", " T"}, {" n", " y"}, {" ?", " t"}} {
		data := lampsWith("s.dbf", dbf(0, "RETIRED", 'L', rows...))
		file, err := parse([]byte(data), Options{Role: Nodes, Exclude: Filter{"retired": {"true"}}})
		if err != nil || describe(file) != "(1.5 2)" {
			t.Errorf("%q: got %+v, %v", rows, file, err)
		}
	}
}

func TestEveryListedCodePageHasADecoder(t *testing.T) {
	for page := range languageDrivers {
		if textenc.CodePage(page) == nil {
			t.Errorf("the page %s has no decoder", page)
		}
	}
}
