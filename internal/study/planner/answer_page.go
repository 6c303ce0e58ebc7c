package planner

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/view/report"
)

// maxCutOffOnMap bounds the sensors that a page lists for all single points of failure together.
const maxCutOffOnMap = 200_000

// page is the answer for the report.
func (a *Answer) page(relays []relay) report.Plan {
	page := report.Plan{Headline: a.headline(), IsMet: a.IsMet, CutNodes: a.CutNodes, Unreachable: a.Unreachable}
	page.Answer = lists.Map(a.findings(), func(f finding) string { return f.sentence })
	page.KeepOut, page.KeepOutBuffer = a.keepOut, a.buffer
	page.NewRelays = lists.Map(relays, func(r relay) string { return r.ID })
	page.Figures, page.NewGateways, page.Curve = a.figures(), a.boughtGateways(), a.curvePoints()
	page.Chances, page.LeastChance = a.chancesByID()
	tables := []report.PlanTable{
		a.alternativesTable(), a.gatewaysTable(), a.attemptsTable(), a.batteriesTable(),
		a.sensorsTable(), a.movesTable(), a.cutsTable(), a.longPairsTable(),
	}
	page.Tables = slices.DeleteFunc(tables, func(table report.PlanTable) bool { return len(table.Rows) == 0 })
	return page
}

func (a *Answer) alternativesTable() report.PlanTable {
	if len(a.Alternatives) < 2 {
		return report.PlanTable{}
	}
	reference := a.yardstick()
	if a.Site == nil {
		reference += ", the shortest path around the obstacles"
	}
	table := report.PlanTable{
		Title: "What more relays would buy",
		Note: "Set plan.detour to choose a row; 0 requires only connectivity. " +
			"Stretch is a route's length ÷ the " + reference + ".",
		Columns: []string{"Required", "Relays to buy", "Mean stretch", "Maximum stretch"},
	}
	if !a.isIdeal() {
		table.Note += " The routes use the links of the first seed, as the map does."
	}
	for i, alternative := range a.Alternatives {
		row := []string{alternative.name(), "too large to search unless requested", report.EmptyCell, report.EmptyCell}
		if alternative.Relays != nil {
			row[1] = format.Count(*alternative.Relays) + alternative.caveat()
		}
		if routes := alternative.Routes; routes != nil && routes.Max > 0 {
			row[2], row[3] = fmt.Sprintf("%.2f ×", routes.Mean), fmt.Sprintf("%.2f ×", routes.Max)
		}
		if alternative.Detour == a.Detour {
			table.Chosen = i + 1
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

func (a *Answer) sensorsTable() report.PlanTable {
	table := report.PlanTable{
		Title: "Each sensor",
		Note:  "The worst come first. Messages are summed over the seeds, and the lifetime is the shortest.",
		Columns: []string{
			"Sensor", "Floor", "Chance", "Sent", "Delivered", "In time", "Lifetime", "Cannot be reached", "Falls short",
		},
		IsByNode: true,
	}
	sensors := slices.Clone(a.EachSensor)
	slices.SortStableFunc(sensors, func(p, q Sensor) int {
		return cmp.Or(cmp.Compare(q.Unreachable, p.Unreachable), byChance(p, q), byDelivery(p, q))
	})
	var lifetimes []float64
	for _, sensor := range sensors {
		if sensor.Lifetime != nil {
			lifetimes = append(lifetimes, *sensor.Lifetime)
		}
	}
	lifetimeUnit := format.UnitOfColumn(lifetimes)
	for _, sensor := range sensors {
		reason := cmp.Or(sensor.Unreachable, report.EmptyCell)
		floor := report.EmptyCell
		delivered, lifetime := report.EmptyCell, report.EmptyCell
		if sensor.Floor != nil {
			floor = strconv.Itoa(*sensor.Floor)
		}
		if sensor.Sent > 0 {
			delivered = format.Percent(sensor.Delivered, sensor.Sent)
		}
		if sensor.Lifetime != nil {
			lifetime = lifetimeUnit.Show(*sensor.Lifetime)
		}
		table.Rows = append(table.Rows, []string{
			sensor.ID, floor, chanceCell(sensor.Chance), format.Count(sensor.Sent), delivered, chanceCell(sensor.InTime),
			lifetime, reason, cmp.Or(sensor.FallsShort, report.EmptyCell),
		})
	}
	return table.WithoutEmptyColumns()
}

func (a *Answer) cutsTable() report.PlanTable {
	table := report.PlanTable{
		Title:   "Single points of failure",
		Note:    "The failure of any one of these cut nodes disconnects other sensors. Choose a row to see them.",
		Columns: []string{"Node", "Kind", "Sensors disconnected", "Which", "On"}, IsByNode: true,
	}
	if !a.isIdeal() {
		table.Note += " The links differ from seed to seed. " +
			"The map shows the first seed, and each row shows its node's worst seed."
	}
	room := maxCutOffOnMap
	for _, cut := range a.Cuts {
		seeds := report.EmptyCell
		if !a.isIdeal() {
			seeds = a.seedsOf(cut)
		}
		table.Rows = append(table.Rows, []string{cut.ID, cut.Kind, format.Count(cut.CutsOff), cut.sensorList(), seeds})
		var shown []string
		if room >= cut.CutsOff {
			shown = cut.allSensors
			room -= cut.CutsOff
		}
		table.Related = append(table.Related, shown)
	}
	return table.WithoutEmptyColumns()
}

func (a *Answer) longPairsTable() report.PlanTable {
	table := report.PlanTable{
		Title:   "Pairs over the detour",
		Note:    "No choice of relays brings these pairs within the detour. Each gets a path within 5% of its best.",
		Columns: []string{"Sensor", "And", "Best path"}, IsByNode: true,
	}
	for _, pair := range a.LongPairs {
		table.Rows = append(table.Rows, []string{pair.A, pair.B, fmt.Sprintf("%.2f ×", pair.Best)})
	}
	return table
}
