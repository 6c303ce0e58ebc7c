package projection

import (
	_ "embed"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
)

// Each table starts with the names of its columns. They are searched as text, as a scenario asks for a row or two.
var (
	//go:embed epsg/systems.txt
	systemTable string
	//go:embed epsg/datums.txt
	datumTable string
	//go:embed epsg/shifts.txt
	shiftTable string
	//go:embed epsg/heights.txt
	heightTable string
)

type row []string

func (r row) number(column int) float64 {
	value, _ := strconv.ParseFloat(strings.TrimSpace(r[column]), 64) // a test reads every row
	return value
}

// rowsOf returns the rows whose first cell is the key.
func rowsOf(table, key string) (rows []row) {
	for _, rest := range strings.Split(table, "\n"+key+"|")[1:] {
		cells, _, _ := strings.Cut(rest, "\n")
		rows = append(rows, strings.Split(key+"|"+strings.TrimSpace(cells), "|"))
	}
	return rows
}

// SystemOfCode finds a system by its EPSG or Esri code. Of a compound system it returns the horizontal part.
func SystemOfCode(code int) (System, bool) {
	rows := rowsOf(systemTable, strconv.Itoa(code))
	if rows == nil {
		return System{}, false
	}
	r := rows[0]
	s := System{Grid: Grid{Method: Method(r[2])}}
	for _, datum := range rowsOf(datumTable, r[1]) {
		s.Datum = datumOf(datum)
	}
	if len(r) > 3 {
		s.Longitude, s.Latitude = r.number(3), r.number(4)
		s.Parallel1, s.Parallel2 = r.number(5), r.number(6)
		s.Scale = r.number(7)
		s.Easting, s.Northing = r.number(8), r.number(9)
	}
	return s, true
}

// HeightUnitOfCode returns the metres in a unit of z in a vertical or compound system, and 0 for any other code.
func HeightUnitOfCode(code int) float64 {
	if rows := rowsOf(heightTable, strconv.Itoa(code)); rows != nil {
		return rows[0].number(1)
	}
	return 0
}

func datumOf(r row) Datum {
	name, _, _ := strings.Cut(r[5], ";")
	return Datum{Name: name, key: r[1], SemiMajor: r.number(2), InverseFlattening: r.number(3), Meridian: r.number(4)}
}

// Identified gives a file's datum what the tables know of it: by its name, or else as the datum of a system's code.
// A datum with another ellipsoid is not taken for it.
func (d Datum) Identified(systemCodes ...int) Datum {
	name := plainDatumName(d.Name)
	isNamed := func(alias string) bool { return plainDatumName(alias) == name }
	_, rows, _ := strings.Cut(datumTable, "\n")
	for line := range strings.Lines(rows) {
		r := row(strings.Split(line, "|"))
		if known := datumOf(r); d.hasEllipsoidOf(known) && slices.ContainsFunc(strings.Split(r[5], ";"), isNamed) {
			d.key = known.key
			return d
		}
	}
	for _, code := range systemCodes {
		if known, found := SystemOfCode(code); found && d.hasEllipsoidOf(known.Datum) {
			d.key = known.Datum.key
			return d
		}
	}
	return d
}

// plainDatumName drops what programs spell differently: Esri's prefix, case and punctuation.
func plainDatumName(name string) string { return format.PlainName(strings.TrimPrefix(name, "D_")) }

func shiftsOf(datumKey string) (shifts []shift) {
	for _, r := range rowsOf(shiftTable, datumKey) {
		s := shift{accuracy: r.number(1)}
		s.west, s.east = r.number(2), r.number(4)
		s.south, s.north = r.number(3), r.number(5)
		for i := range s.helmert {
			s.helmert[i] = r.number(6 + i)
		}
		shifts = append(shifts, s)
	}
	return shifts
}

// CodeName returns a code with its authority, as in EPSG:27700 and ESRI:102718.
func CodeName(code int) string {
	const lastOfEPSG, googleMercator = 32767, 900913
	if code > lastOfEPSG && code != googleMercator {
		return "ESRI:" + strconv.Itoa(code)
	}
	return "EPSG:" + strconv.Itoa(code)
}

var epsgName = regexp.MustCompile(`(?i)^(?:urn:ogc:def:crs:)?EPSG:+(\d{5,6})$`)

// WithRightAuthority corrects a name that gives one of Esri's codes to EPSG, under which no GIS finds it.
func WithRightAuthority(name string) string {
	if match := epsgName.FindStringSubmatch(name); match != nil {
		code, _ := strconv.Atoi(match[1]) // the pattern has made sure of the digits
		if right := CodeName(code); strings.HasPrefix(right, "ESRI") {
			return right
		}
	}
	return name
}
