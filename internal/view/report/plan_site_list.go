package report

import (
	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/scene"
)

// SiteList is the installer's table, which is printed whole, with maps.
type SiteList struct {
	Note    string
	Columns []string
	Rows    [][]string // text, already formatted; the first cell is a node's id
	// OwnColumns counts the last columns, which are the sites' own and may be too many for the paper's width.
	OwnColumns int
	// Parents holds the id of each row's parent, or "". It may be nil.
	Parents []string
	// North is the direction of true north on the plane, as a unit vector. It is nil without a georeference.
	North *scene.XY
}

// siteList is a SiteList with nodes in place of ids, and -1 for none.
type siteList struct {
	Table      textTable `json:"table"`
	OwnColumns int       `json:"ownColumns"`
	Parents    []int     `json:"parents,omitempty"`
	North      []float64 `json:"north,omitempty"`
}

func (d *builder) readSiteList() {
	given := d.plan.SiteList
	if len(given.Rows) == 0 {
		return
	}
	table := PlanTable{Title: "Site list", Note: given.Note, Columns: given.Columns, Rows: given.Rows, IsByNode: true}
	list := &siteList{Table: d.tableOf(table), OwnColumns: given.OwnColumns, Parents: lists.Map(given.Parents, d.find)}
	list.Table.ID = "site-list"
	if north := given.North; north != nil {
		list.North = []float64{north.X, north.Y}
	}
	d.data.SiteList = list
}
