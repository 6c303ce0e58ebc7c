package planner

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/projection"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/view/report"
)

// pageHeadings are the list's own columns as a page names them.
var pageHeadings = map[string]string{
	idColumn: "Id", kindColumn: "Kind", "lon": "Longitude", "lat": "Latitude", "z": "Height", "floor": "Floor",
	priceColumn: "Price", parentColumn: "Parent", rssiColumn: "RSSI (dBm)", distanceColumn: "Distance (m)",
}

func (l installList) forPage() report.SiteList {
	if len(l.items) == 0 {
		return report.SiteList{}
	}
	table := report.PlanTable{}
	for _, name := range l.header {
		table.Columns = append(table.Columns, cmp.Or(pageHeadings[name], name))
	}
	for _, row := range l.rows {
		shown := make([]string, len(row))
		for i, cell := range row {
			shown[i] = cmp.Or(l.rounded(l.header[i], cell), report.EmptyCell)
		}
		table.Rows = append(table.Rows, shown)
	}
	ownColumns := 0
	for column := slices.Index(l.header, distanceColumn) + 1; column < len(l.header); column++ {
		if slices.ContainsFunc(table.Rows, func(row []string) bool { return row[column] != report.EmptyCell }) {
			ownColumns++
		}
	}
	table = table.WithoutEmptyColumns()
	parent := slices.Index(l.header, parentColumn)
	return report.SiteList{
		Note: l.note(), Columns: table.Columns, Rows: table.Rows, OwnColumns: ownColumns, North: l.north(),
		Parents: lists.Map(l.rows, func(row []string) string { return row[parent] }),
	}
}

// rounded gives a position to about a centimetre, a price with any cents, and any other cell as it is.
func (l installList) rounded(column, cell string) string {
	const ofDegrees, ofMetres = 7, 2
	value, err := strconv.ParseFloat(cell, 64)
	switch {
	case err != nil:
	case column == priceColumn && value != math.Trunc(value):
		return strconv.FormatFloat(value, 'f', 2, 64)
	case column == "lon" || column == "lat":
		return strconv.FormatFloat(value, 'f', ofDegrees, 64)
	case column == "x" || column == "y" || column == "z":
		decimals := ofMetres + int(math.Round(math.Log10(cmp.Or(l.scene.Frame.Scale, 1))))
		return strconv.FormatFloat(value, 'f', max(0, decimals), 64)
	}
	return cell
}

func (l installList) note() string {
	note := "The parent is the likeliest next hop to a sink."
	if !l.hasSinks {
		note = "The parent is the likeliest next hop to the nearest sensor."
	}
	rssi := slices.Index(l.header, rssiColumn)
	if slices.ContainsFunc(l.rows, func(row []string) bool { return row[rssi] != "" }) {
		note += " The RSSI is the one to expect on that link, and shadowing changes it by several dB."
	}
	if slices.Contains(l.header, "z") {
		unit := "metres"
		if l.scene.Frame.Scale != 0 {
			unit = "the unit of x and y"
		}
		note += " Heights are above the ground, in " + unit + "."
	}
	return note
}

// north finds the direction in which the latitude grows and the longitude does not, at the first item.
func (l installList) north() *scene.XY {
	toDegrees := l.scene.ToDegrees
	if toDegrees == nil {
		return nil
	}
	const step = 10 // metres
	at := l.items[0].At
	here := toDegrees(at)
	change := func(dx, dy float64) scene.XY {
		there := toDegrees(scene.XY{X: at.X + dx, Y: at.Y + dy})
		return scene.XY{X: projection.WrapLongitude(there.X - here.X), Y: there.Y - here.Y}
	}
	alongX, alongY := change(step, 0), change(0, step)
	north := scene.XY{X: -alongY.X, Y: alongX.X}
	length := math.Copysign(math.Hypot(north.X, north.Y), north.X*alongX.Y+north.Y*alongY.Y)
	if !(math.Abs(length) > 0) {
		return nil
	}
	const parts = 1e4
	return &scene.XY{X: math.Round(parts*north.X/length) / parts, Y: math.Round(parts*north.Y/length) / parts}
}
