package loader

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/input/reading"
	"thetanet/internal/input/scenario"
	"thetanet/internal/input/table"
)

const sitesKey, gatewaySitesKey = "plan.sites", "plan.gateways.sites"

// SiteDetails is what the input says about a site, besides its id and position.
type SiteDetails struct {
	IsMains bool
	// Cost comes on top of the equipment's price.
	Cost float64
	// Columns holds the rest of its row or feature as text, including any mains and cost.
	Columns []reading.Property
}

// readSiteDetails runs before the crop, while the sites are still in the order of their columns.
func (ld *loader) readSiteDetails() (err error) {
	ld.siting.SiteIDs = lists.Map(ld.sites.all(), func(site scene.Sensor) string { return site.ID })
	if ld.siting.Sites, err = ld.detailsOf(&ld.sites, ld.Plan.Sites.Places); err != nil {
		return err
	}
	ld.siting.GatewaySites, err = ld.detailsOf(&ld.gatewaySites, ld.Plan.Gateways.Sites)
	return err
}

// detailsOf returns those of the sites that the crop will keep.
func (ld *loader) detailsOf(sites *places, given scenario.Places) (kept []SiteDetails, err error) {
	details, err := sites.file.siteDetails()
	if err != nil {
		return nil, err
	}
	if err := ld.readCosts(&sites.file, given.Decimal, details); err != nil {
		return nil, err
	}
	for _, site := range given.List {
		isMains, cost := cmp.Or(site.Mains, new(false)), cmp.Or(site.Cost, new(0.0))
		details = append(details, SiteDetails{IsMains: *isMains, Cost: *cost})
	}
	for i, site := range sites.all() {
		if len(ld.Area) == 0 || ld.area.Has(site.At) {
			kept = append(kept, details[i])
		}
	}
	return kept, nil
}

// siteDetails reads all but the costs from a file's columns.
func (l *layer) siteDetails() (details []SiteDetails, err error) {
	details = make([]SiteDetails, len(l.sensors))
	used := slices.Concat(l.usedColumns, l.idColumns())
	isOwn := func(column reading.Property) bool { return !slices.Contains(used, column.Key) }
	for i, columns := range l.properties {
		details[i].Columns = lists.Filter(columns, isOwn)
		if details[i].IsMains, err = hasMains(columns); err != nil {
			return nil, l.siteError(i, err)
		}
	}
	return details, nil
}

// idColumns returns the columns that only repeat each site's id.
func (l *layer) idColumns() (keys []string) {
	if len(l.properties) == 0 {
		return nil
	}
	keys = lists.Map(l.properties[0], func(column reading.Property) string { return column.Key })
	for i, columns := range l.properties {
		keys = lists.Filter(keys, func(key string) bool { return valueOf(columns, key) == l.sensors[i].ID })
	}
	return keys
}

func valueOf(columns []reading.Property, key string) string {
	for _, column := range columns {
		if column.Key == key {
			return column.Value
		}
	}
	return ""
}

func (l *layer) siteError(site int, err error) error {
	name := cmp.Or(format.Text(l.sensors[site].ID), fmt.Sprint("number ", site+1))
	return fmt.Errorf("%s: the site %s: %w", l.origin, name, err)
}

var (
	mainsColumns = []string{"mains", "mainspower", "mainspowered", "hasmains", "ismains"}
	wordsForYes  = strings.Fields("y t 1.0 1,0 1.00 mains ja j oui si sí sì sim tak wahr vrai waar verdadero ✓ ✔")
	wordsForNo   = strings.Fields("no n false f 0 0.0 0,0 0.00 off battery nein nee nej nei non não nie falsch faux " +
		"onwaar falso")
)

func hasMains(columns []reading.Property) (bool, error) {
	for _, column := range columns {
		if !slices.Contains(mainsColumns, format.PlainName(strings.TrimPrefix(column.Key, "tags."))) {
			continue
		}
		switch word := strings.ToLower(strings.TrimSpace(column.Value)); {
		case table.IsTrue(word) || slices.Contains(wordsForYes, word):
			return true, nil
		case !table.IsMissing(word) && !slices.Contains(wordsForNo, word):
			return false, fmt.Errorf("%s is %q, which is neither yes nor no; write one of those, or leave it empty",
				format.Text(column.Key), format.Shorten(column.Value))
		}
	}
	return false, nil
}
