package sweep

import (
	"bytes"
	_ "embed" // for the template
	"html/template"
	"slices"
	"sync"

	"thetanet/internal/chart"
	"thetanet/internal/format"
)

//go:embed report.html.tmpl
var reportSource string

// The template is parsed on first use, so that workers do not pay for it.
var reportTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("report").Funcs(template.FuncMap{"pageStyle": chart.PageStyle}).Parse(reportSource))
})

// mostPlotted is as many settings as a plot can keep apart.
const mostPlotted = 200

// page is what the report shows. It holds no time and no path, so that a merge gives the local sweep's bytes.
type page struct {
	Name, Summary, Legend string
	Faults, Skipped       []string
	Keys                  []key
	Charts                []*chart.Plot
	Axes, Headings        []string
	Rows                  []pageRow
	HasNonLocal           bool
}

type pageRow struct {
	Row
	Cells []string
}

func (r *Results) report(rows []Row) ([]byte, error) {
	p := page{
		Name: r.Name, Legend: r.legend(), Axes: r.Axes, Headings: []string{"Runs"}, Faults: r.faultLines(),
		Summary:     format.Counted(len(rows), "setting") + " × " + format.Counted(r.Seeds, "seed") + ".",
		HasNonLocal: slices.ContainsFunc(rows, func(row Row) bool { return row.IsNonLocal }),
	}
	for _, warning := range r.MixedBuilds() {
		p.Faults = append(p.Faults, "Warning: "+warning+".")
	}
	for _, labels := range r.Skipped {
		p.Skipped = append(p.Skipped, r.describe(labels))
	}
	shown := columns(rows, inReport)
	for _, c := range shown {
		p.Headings = append(p.Headings, c.heading())
	}
	for i, row := range rows {
		cells := []string{r.runsCell(row)}
		for _, c := range shown {
			cells = append(cells, c.cell(i))
		}
		p.Rows = append(p.Rows, pageRow{row, cells})
	}
	if len(rows) <= mostPlotted {
		arranged := arrange(r.Manifest, rows)
		p.Keys = arranged.keys()
		for _, c := range shown {
			if slices.ContainsFunc(c.estimates, func(e Estimate) bool { return e.Runs > 0 }) {
				p.Charts = append(p.Charts, arranged.plot(c))
			}
		}
	}
	var text bytes.Buffer
	err := reportTemplate().Execute(&text, p)
	return text.Bytes(), err
}

func (r *Results) faultLines() (lines []string) {
	for _, fault := range []struct {
		status Status
		text   string
	}{{Broken, "Broke a proven bound"}, {Failed, "Failed, and left out"}, {Missing, "Missing"}} {
		var runs []string
		for _, o := range r.Outcomes {
			if o.Status == fault.status {
				runs = append(runs, r.describeRun(o.Run))
			}
		}
		if len(runs) > 0 {
			lines = append(lines, fault.text+": "+format.Counted(len(runs), "run")+" ("+someOf(runs, "; ")+").")
		}
	}
	return lines
}
