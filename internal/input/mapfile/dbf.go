package mapfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"thetanet/internal/base/format"
	"thetanet/internal/input/reading"
	"thetanet/internal/input/textenc"
)

// dbfTable is a shapefile's attributes: a dBASE III table, with a row for each shape.
type dbfTable struct {
	c           *collector
	fields      []dbfField
	rows        []byte
	count, size int
	encoding    encoding.Encoding // nil if nothing names it
}

type dbfField struct {
	name       string
	kind       byte
	start, end int // in a row
}

var errDamagedDBF = errors.New("the table is damaged or cut off; fetch or export it again")

// openDBF returns nil for a shapefile with no table.
func openDBF(c *collector) (t *dbfTable, err error) {
	const headerSize, fieldSize, endOfFields = 32, 32, 0x0d
	data, found := c.sides[".dbf"]
	if !found {
		c.Warn("no .dbf lies beside it, so its shapes have no ids or properties")
		return nil, nil
	}
	if len(data) < headerSize {
		return nil, errDamagedDBF
	}
	count, rowsAt := int64(binary.LittleEndian.Uint32(data[4:])), int(binary.LittleEndian.Uint16(data[8:]))
	t = &dbfTable{c: c, size: int(binary.LittleEndian.Uint16(data[10:]))}
	if rowsAt > len(data) || t.size == 0 || count > int64((len(data)-rowsAt)/t.size) {
		return nil, errDamagedDBF
	}
	t.count, t.rows = int(count), data[rowsAt:]
	if t.encoding, err = dbfEncoding(c, data[29]); err != nil {
		return nil, err
	}
	start := 1 // after the mark of deletion
	for at := headerSize; at+fieldSize <= rowsAt && data[at] != endOfFields; at += fieldSize {
		written, _, _ := bytes.Cut(data[at:at+11], []byte{0})
		name, err := t.decode(written)
		if err != nil {
			return nil, err
		}
		end := start + int(data[at+16])
		t.fields = append(t.fields, dbfField{name, data[at+11], start, end})
		start = end
	}
	if start > t.size {
		return nil, errDamagedDBF
	}
	return t, nil
}

// languageDrivers lists, for each code page, the values of a header's byte 29 that name it.
// 0x57 is missing, as it means whatever page its writer had.
var languageDrivers = map[string][]byte{
	"437": {0x01, 0x09, 0x0b, 0x0d, 0x0f, 0x11, 0x15, 0x18, 0x19, 0x1b},
	"850": {0x02, 0x0a, 0x0e, 0x10, 0x12, 0x14, 0x16, 0x1a, 0x1d, 0x25, 0x37},
	"852": {0x1f, 0x22, 0x23, 0x40, 0x64, 0x87},
	"737": {0x6a, 0x86}, "857": {0x6b, 0x88}, "860": {0x24}, "861": {0x67}, "863": {0x1c, 0x6c},
	"865": {0x08, 0x17, 0x66}, "866": {0x26, 0x65}, "874": {0x50, 0x7c},
	"932": {0x13, 0x7b}, "936": {0x4d, 0x7a}, "949": {0x4e, 0x79}, "950": {0x4f, 0x78},
	"1250": {0xc8}, "1251": {0xc9}, "1252": {0x03, 0x58, 0x59}, "1253": {0xcb}, "1254": {0xca},
	"1255": {0x7d}, "1256": {0x7e}, "1257": {0xcc},
	"10000": {0x04}, "10007": {0x96}, "10029": {0x97},
}

// encodingOfDriver returns nil for an unknown one.
func encodingOfDriver(driver byte) encoding.Encoding {
	for page, drivers := range languageDrivers {
		if slices.Contains(drivers, driver) {
			return textenc.CodePage(page)
		}
	}
	return nil
}

// dbfEncoding uses the scenario, then the .cpg, then the table's own header.
func dbfEncoding(c *collector, driver byte) (encoding.Encoding, error) {
	named, err := textenc.Named(c.Encoding)
	if err != nil {
		return nil, fmt.Errorf("%w; set %s.encoding", err, c.Section)
	}
	if named != nil {
		return named, nil
	}
	page := strings.TrimSpace(strings.TrimPrefix(string(textenc.Head(c.sides[".cpg"])), textenc.BOM))
	if page == "" {
		return encodingOfDriver(driver), nil
	}
	named = textenc.CodePage(page)
	if named == nil {
		c.Warn("its .cpg names the unknown encoding %q; set %s.encoding", format.Shorten(page), c.Section)
	}
	return named, nil
}

func (t *dbfTable) isDeleted(row int) bool { return t.rows[row*t.size] == '*' }

func (t *dbfTable) row(number int) (properties, error) {
	row := t.rows[number*t.size:][:t.size]
	values := make(properties, len(t.fields))
	for i, field := range t.fields {
		text, err := t.decode(row[field.start:field.end])
		if err != nil {
			return nil, err
		}
		values[i] = reading.Property{Key: field.name, Value: field.plain(text)}
	}
	return values, nil
}

// plain returns a value as another format would write it. A field with no value may be filled with marks.
func (f dbfField) plain(text string) string {
	switch f.kind {
	case 'N', 'F':
		if strings.Contains(text, ".") && !strings.ContainsAny(text, "eE") {
			text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
		}
		return strings.Trim(text, "*")
	case 'L':
		return map[string]string{"T": "true", "Y": "true", "F": "false", "N": "false"}[strings.ToUpper(text)]
	}
	return text
}

// decode guesses, with a warning, where text is not the UTF-8 that it should be.
func (t *dbfTable) decode(field []byte) (string, error) {
	text := bytes.Trim(field, " \x00")
	source := t.encoding
	if source == unicode.UTF8 && !utf8.Valid(text) && bytes.HasSuffix(field, text) {
		// A field's width may cut its last character in two.
		if at := textenc.FirstInvalid(text); !utf8.FullRune(text[at:]) {
			text = text[:at]
		}
	}
	if source == nil || source == unicode.UTF8 {
		if utf8.Valid(text) {
			return string(text), nil
		}
		source, t.c.IsEncodingGuessed = charmap.Windows1252, true
	}
	decoded, err := source.NewDecoder().Bytes(text)
	return string(decoded), err
}
