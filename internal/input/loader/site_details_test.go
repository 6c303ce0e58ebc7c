package loader

import (
	"fmt"
	"strings"
	"testing"

	"thetanet/internal/base/lists"
	"thetanet/internal/input/scenario"
)

const twoSensors = "coordinates: metres\nnodes: {list: [{id: a, x: 0, y: 0}, {id: b, x: 90, y: 90}]}\n"

func loadPlan(t *testing.T, sites, yaml string) (*Loaded, error) {
	t.Helper()
	s, err := scenario.Parse([]byte(yaml), "test.yaml", writeFiles(t, map[string]string{"sites": sites}))
	if err != nil {
		return nil, err
	}
	return LoadForPlan(s)
}

func costsOf(sites []SiteDetails) string {
	return fmt.Sprint(lists.Map(sites, func(site SiteDetails) float64 { return site.Cost }))
}

func TestCostsAreReadOrRefused(t *testing.T) {
	// column makes a table with a separator, whose positions have the decimal mark that usually goes with it.
	column := func(separator, heading string, cells ...string) string {
		x := map[string]string{",": "1.5", ";": "1,5"}[separator]
		text := strings.Join([]string{"id", "x", "y", heading}, separator)
		for i, cell := range cells {
			text += "\n" + strings.Join([]string{fmt.Sprint("s", i), x, fmt.Sprint(i), `"` + cell + `"`}, separator)
		}
		return text
	}
	for _, c := range []struct{ sites, want string }{
		{column(",", "cost", "120", "", "n/a", "99.50", "1e3"), "[120 0 0 99.5 1000]"},
		{column(",", "Price (£)", "£1,200", " £ 1,234.50 ", "£ -", "£.50"), "[1200 1234.5 0 0.5]"},
		{column(",", "site_cost_usd", "US$ 1,200", "1,200,000"), "[1200 1.2e+06]"},
		{column(";", "Kosten", "1.200 €", "12,5", "1\u00a0234,567\u00a0€", "120,- €"), "[1200 12.5 1234.567 120]"},
		{column(";", "prix", "CHF 1'200.50", "80.– CHF"), "[1200.5 80]"},
		{column(";", "pris", "kr. 1.200", "300 kr"), "[1200 300]"},
		{column(",", "cost", "83.333", "12.5"), "[83.333 12.5]"},
		{`[{"x": 1, "y": 2, "cost": 83.333}, {"x": 2, "y": 2, "cost": null}, {"x": 3, "y": 2}]`, "[83.333 0 0]"},
		{column(",", "cost (k€)", "1.5"), `[0] sites: read no costs from "cost (k€)"`},
		{column(",", "cost", "1.200 €"), `the site s0: cost is "1.200 €", whose mark may be decimal`},
		{`[{"x": 1, "y": 2, "cost": "1.200"}]`, "whose mark may be decimal"},
		{column(",", "cost", "5", "-5"), `sites: the site s1: cost is "-5", but a cost cannot be negative`},
		{column(",", "cost", "($5.00)"), "cannot be negative"},
		{column(",", "cost", "-£5"), "cannot be negative"},
		{column(",", "cost", "€5", "$5"), "an earlier one is in €"},
		{column(",", "cost", "1.5k"), "not a price"},
		{column(",", "cost", "2 k€"), "not a price"},
		{column(",", "cost", "50¢"), "not a price"},
		{column(",", "cost", "100-200"), "not a price"},
		{column(",", "cost", "NaN"), "not a price"},
	} {
		loaded, err := loadPlan(t, c.sites, twoSensors+"plan: {cost: {relay: 1}, sites: {file: sites}}")
		got := fmt.Sprint(err)
		if err == nil {
			got = costsOf(loaded.Siting.Sites)
			for _, warning := range loaded.Warnings {
				got += " " + warning[strings.Index(warning, "sites:"):]
			}
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%s\ngot %s, want %s", c.sites, got, c.want)
		}
	}
}

func TestAPlanWithoutPricesAcceptsAnyCostColumn(t *testing.T) {
	loaded, err := loadPlan(t, "id,x,y,cost\ns,1,2,5\nt,2,2,high", twoSensors+"plan: {sites: {file: sites}}")
	if err != nil || costsOf(loaded.Siting.Sites) != "[0 0]" || len(loaded.Warnings) > 0 {
		t.Fatalf("got %+v, %v", loaded, err)
	}
}

func TestOnlyASiteHasACost(t *testing.T) {
	_, err := loadPlan(t, "", twoSensors+"relays: {list: [{x: 1, y: 1, cost: 5}]}")
	if !strings.Contains(fmt.Sprint(err), "relays.list[0].cost: only a site") {
		t.Errorf("got %v", err)
	}
}

func TestGatewaySitesAreReadLikeSites(t *testing.T) {
	const sites = "name,x,y,height,owner,mains,cost\nfar,9000,0,300,A,no,1\nroof,1000,2000,1200,=B,yes,2"
	const yaml = twoSensors + `area: [0, 0, 89, 95]
plan:
  height: 4m
  gateways: {most: 1, sites: {file: sites, units: cm, list: [{id: mast, x: 500, y: 500, cost: 3}]}}`
	loaded, err := loadPlan(t, sites, yaml)
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprint(loaded.GatewaySites, loaded.Siting.GatewaySites, len(loaded.Hashes[gatewaySitesKey]))
	const want = "[{roof {10 20} 12} {mast {5 5} 4}] [{true 2 [{owner =B} {mains yes} {cost 2}]} {false 3 []}] 64"
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	if run := mustLoad(t, t.TempDir(), yaml); run.GatewaySites != nil {
		t.Errorf("a run read %v", run.GatewaySites)
	}
}

func TestTheHeightsOfGatewaySitesAreNeverIgnoredInSilence(t *testing.T) {
	const point = `{"type": "Feature", "properties": {%s}, "geometry": {"type": "Point", "coordinates": [%s]}}`
	for _, sites := range []string{
		"id,x,y,z\nr,5,5,20", "id,x,y,height\nr,5,5,20\ns,6,6,20", "id,x,y,roof height\nr,5,5,20",
		fmt.Sprintf(point, `"height": 20`, "5, 5"), fmt.Sprintf(point, "", "5, 5, 20"),
	} {
		for _, heights := range []string{"", ", heights: true", ", height: 2m"} {
			yaml := "coordinates: metres\nnodes: {list: [{x: 0, y: 0}]" + heights + "}\n" +
				"plan: {gateways: {most: 1, sites: {file: sites}}}"
			loaded, err := loadPlan(t, sites, yaml)
			if err != nil {
				t.Fatal(err)
			}
			warnings := strings.Join(loaded.Warnings, "\n")
			isWarned := strings.Contains(warnings, "sites are ignored") || strings.Contains(warnings, "read no heights")
			if z := loaded.GatewaySites[0].Z; !isWarned || z != loaded.Physical.UsualHeight {
				t.Errorf("%s with %q: z is %g, and the warnings are %q", sites, heights, z, warnings)
			}
		}
	}
}
