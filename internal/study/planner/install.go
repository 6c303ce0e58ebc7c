package planner

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/input/loader"
	"thetanet/internal/topology"
)

// The kinds of item.
const (
	kindRelay   = "relay"
	kindGateway = "gateway"
)

// item is a thing to buy.
type item struct {
	relay
	kind    string
	details loader.SiteDetails
	// price is nil without prices. It includes the site's cost.
	price *float64
}

// items lists the gateways first.
func (j *Job) items(relays []relay) []item {
	on := func(candidates *sites) func(relay) item {
		return func(r relay) item {
			p := j.base.Grid.Snap(r.At)
			bought := item{relay: r, kind: candidates.kind(), details: candidates.details[p]}
			if j.scenario.Plan.Cost.IsGiven() {
				bought.price = new(j.priceOn(candidates, p))
			}
			return bought
		}
	}
	return slices.Concat(lists.Map(j.gateways, on(&j.gatewaySites)), lists.Map(relays, on(&j.sites)))
}

// installList is the installer's table, with a row for each item.
type installList struct {
	scene    *scene.Scene
	items    []item
	header   []string
	rows     [][]string
	hasSinks bool
}

// The list's own columns, besides those of the position.
const (
	idColumn       = "id"
	kindColumn     = "kind"
	priceColumn    = "price"
	parentColumn   = "parent"
	rssiColumn     = "rssi_dbm"
	distanceColumn = "distance_m"
)

// installList takes the items' network from a check of the plan.
func (j *Job) installList(items []item, checked *seedCheck) installList {
	list := installList{scene: j.scene, items: items}
	list.hasSinks = len(checked.scenario.Sinks()) > 0
	list.header = append([]string{idColumn, kindColumn}, j.positionHeader()...)
	hasPrices := j.scenario.Plan.Cost.IsGiven()
	if hasPrices {
		list.header = append(list.header, priceColumn)
	}
	list.header = append(list.header, parentColumn, rssiColumn, distanceColumn)
	own := ownColumns(items)
	list.header = append(list.header, distinctHeadings(own)...)

	tree := newParentTree(checked.network, checked.scenario)
	for _, bought := range items {
		row := append([]string{bought.ID, bought.kind}, j.positionCells(bought.relay)...)
		if hasPrices {
			row = append(row, priceText(bought.price))
		}
		row = append(row, tree.cellsOf(bought.ID)...)
		list.rows = append(list.rows, append(row, lists.Map(own, bought.ownCell)...))
	}
	return list
}

// priceText drops the noise of adding decimal fractions.
func priceText(price *float64) string {
	const parts = 1e4
	if price == nil {
		return ""
	}
	return strconv.FormatFloat(math.Round(*price*parts)/parts, 'f', -1, 64)
}

// cellsOf gives a node's parent, the RSSI of their link and its length.
func (t *parentTree) cellsOf(id string) []string {
	node := t.Lookup(id)
	if node == topology.NoNode || t.parents[node] == topology.NoNode {
		return []string{"", "", ""}
	}
	parent, rssi := t.parents[node], ""
	if t.budget != nil {
		rssi = strconv.Itoa(int(math.Round(t.budget.TwoWayRSSI(node, parent))))
	}
	return []string{t.Names[parent], rssi, strconv.FormatFloat(t.metres(node, parent), 'f', 1, 64)}
}

// ownColumns lists the sites' own columns, in the order of their files. One without a heading needs a value.
func ownColumns(items []item) (keys []string) {
	for _, bought := range items {
		for _, column := range bought.details.Columns {
			if column.Key != "" || column.Value != "" {
				keys = append(keys, column.Key)
			}
		}
	}
	return lists.Distinct(keys)
}

// ownCell joins the values that share a key, as the elements of a list do.
func (i item) ownCell(key string) string {
	var values []string
	for _, column := range i.details.Columns {
		if column.Key == key && column.Value != "" {
			values = append(values, column.Value)
		}
	}
	return oneLine(strings.Join(values, "; "))
}

func oneLine(text string) string { return format.Printable(strings.Join(strings.Fields(text), " ")) }

// distinctHeadings renames the sites' columns that clash with any that the list may have, or with each other.
// A GIS ignores the case of a name.
func distinctHeadings(keys []string) (headings []string) {
	taken := []string{
		idColumn, kindColumn, "x", "y", "lon", "lat", "z", "floor", priceColumn, parentColumn, rssiColumn,
		distanceColumn,
	}
	for _, key := range keys {
		heading := cmp.Or(oneLine(key), "note")
		for slices.Contains(taken, strings.ToLower(heading)) {
			heading = "site_" + heading
		}
		taken = append(taken, strings.ToLower(heading))
		headings = append(headings, heading)
	}
	return headings
}
