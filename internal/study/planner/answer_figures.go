package planner

import (
	"cmp"
	"slices"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/view/report"
)

// figures are the cards with which the page opens.
func (a *Answer) figures() []report.Figure {
	figures := []report.Figure{{Label: "Relays to buy", Value: format.Count(a.Relays)}}
	add := func(label, value, note string) {
		figures = append(figures, report.Figure{Label: label, Value: value, Note: note})
	}
	if a.Gateways != nil {
		add("Gateways to buy", format.Count(len(*a.Gateways)), someOf(*a.Gateways))
	}
	if a.Cost != nil {
		add("Price", price(*a.Cost), "")
	}
	if r := a.Reliability; r != nil && r.Worst != "" {
		add("Worst sensor's chance", chanceText(r.Chance), r.Worst+"; "+percent(r.Required)+" required")
	}
	if s := a.Service; s != nil && s.Messages > 0 {
		add("Worst delivery"+within(s.Latency), chanceText(s.Delivery), s.Worst+"; "+percent(s.Required)+" required")
	}
	if first := a.Simulation.Lifetime; first != nil {
		note := "at " + first.Node
		if a.RequiredLifetime > 0 {
			note += "; " + format.Seconds(a.RequiredLifetime) + " required"
		}
		add("Shortest lifetime", format.Seconds(first.Seconds), note)
	}
	return figures
}

// chancesByID leaves out the sinks.
func (a *Answer) chancesByID() (chances map[string]float64, required float64) {
	if a.Reliability == nil {
		return nil, 0
	}
	chances = map[string]float64{}
	for _, sensor := range a.EachSensor {
		if !slices.Contains(a.Sinks, sensor.ID) {
			chances[sensor.ID] = *sensor.Chance
		}
	}
	return chances, a.Reliability.Required
}

func (a *Answer) curvePoints() (points []report.CurvePoint) {
	for _, o := range a.Curve {
		points = append(points, report.CurvePoint{
			Reliability: o.Reliability, Relays: o.Relays, Gateways: o.Gateways, Price: o.Cost,
			IsChosen: o.IsChosen, IsShort: o.Short > 0,
		})
	}
	return points
}

func byChance(a, b Sensor) int {
	return cmp.Compare(*cmp.Or(a.Chance, new(1.0)), *cmp.Or(b.Chance, new(1.0)))
}

func chanceCell(chance *float64) string { return cellOf(chance, chanceText) }

func cellOf(value *float64, show func(float64) string) string {
	if value == nil {
		return report.EmptyCell
	}
	return show(*value)
}

func (a *Answer) gatewaysTable() report.PlanTable {
	table := report.PlanTable{
		Title:   "One gateway more or fewer",
		Note:    "Each row has its own search. Only the chosen one is verified.",
		Columns: []string{"Gateways to buy", "Relays to buy", "Price"},
	}
	if len(a.GatewayOptions) < 2 {
		return table
	}
	for i, o := range a.GatewayOptions {
		table.Rows = append(table.Rows,
			[]string{format.Count(o.Gateways), format.Count(o.Relays) + o.caveat(), cellOf(o.Cost, price)})
		if o.IsChosen {
			table.Chosen = i + 1
		}
	}
	return table.WithoutEmptyColumns()
}

func (a *Answer) attemptsTable() report.PlanTable {
	table := report.PlanTable{
		Title:   "Layouts that were simulated",
		Note:    "The first missed the service level. A change is kept only if it clearly helps.",
		Columns: []string{"Change", "Gateways", "Relays", "Delivered in time", "Shortest lifetime", "Service level"},
	}
	if len(a.Tried) < 2 {
		return table
	}
	for _, t := range a.Tried {
		result := "missed"
		if t.IsMet {
			result = "not missed"
		}
		table.Rows = append(table.Rows, []string{
			t.Change, format.Count(t.Gateways), format.Count(t.Relays), chanceCell(t.Delivery),
			cellOf(t.Lifetime, format.Seconds), result,
		})
	}
	return table.WithoutEmptyColumns()
}

func (a *Answer) batteriesTable() report.PlanTable {
	return report.PlanTable{
		Title:   "Nodes that need mains power or a larger battery",
		Note:    "Each is depleted before plan.lifetime, on its worst seed.",
		Columns: []string{"Node", "Lifetime", "Battery needed"}, IsByNode: true,
		Rows: lists.Map(a.ShortLived, func(b Battery) []string {
			return []string{b.ID, format.Seconds(b.Lifetime), b.growthFor(a.RequiredLifetime) + " × as large"}
		}),
	}
}
