package sweep

import (
	"bytes"
	_ "embed" // for the template
	"html/template"
	"slices"
	"sync"

	"thetanet/internal/base/format"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/view/chart"
)

//go:embed report.html.tmpl
var reportSource string

// The template is parsed on first use, so that workers do not pay for it.
var reportTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("report").Funcs(template.FuncMap{"pageStyle": chart.PageStyle}).Parse(reportSource))
})

// page is what the report shows. It holds no time and no path, so that a merge gives the local sweep's bytes.
type page struct {
	Name, Summary, Legend string
	Verdicts              []verdict
	Faults                []string
	Skipped               []skippedGroup
	SkippedCount          int
	HasNonLocal           bool
	// Unplotted says why there are no figures.
	Unplotted          string
	Means, Differences section
	Baseline           string
}

// section is some figures, and a table of their values.
type section struct {
	Drawings       []drawing
	Keys, Headings []string
	Rows           []pageRow
}

// Main gives the drawings that the page shows from the start.
func (s section) Main() []drawing {
	return slices.DeleteFunc(slices.Clone(s.Drawings), func(d drawing) bool { return !d.isMain })
}

// Others gives the drawings that the page keeps folded.
func (s section) Others() []drawing {
	return slices.DeleteFunc(slices.Clone(s.Drawings), func(d drawing) bool { return d.isMain })
}

type pageRow struct{ Labels, Cells []string }

func (r *Results) page(rows []Row, paired *pairing) (*page, error) {
	a, err := r.arrange()
	if err != nil {
		return nil, damagedManifest(r.path(ManifestFile), "its figures' "+err.Error())
	}
	a.markLocality(rows)
	p := &page{
		Name: r.Name, Legend: r.legend(), Faults: r.faultLines(), Unplotted: a.whyUnplotted(),
		Summary:     format.Counted(len(rows), "setting") + " × " + format.Counted(r.Seeds, "seed") + ".",
		HasNonLocal: slices.ContainsFunc(rows, func(row Row) bool { return row.Locality == runfolder.NonLocal }),
		Baseline:    a.compared.names[a.baseline],
	}
	for _, warning := range r.MixedBuilds() {
		p.Faults = append(p.Faults, "Warning: "+warning+".")
	}
	p.Skipped, p.SkippedCount = r.skippedGroups(), len(r.Skipped)
	p.Verdicts = paired.verdicts(a)
	means := columns(rows, inReport)
	var differences []column
	for i := 0; paired.hasDifferences() && i < len(means); i++ {
		if c, isWorthShowing := paired.against(means[i], a.compared, a.baseline); isWorthShowing {
			differences = append(differences, c)
		}
	}
	main := []string{"delivery", "lifetime", "latency", "stretch"}
	for _, v := range p.Verdicts {
		main = append(main, v.decidedBy)
	}
	p.Means, p.Differences = a.section(means, r.Seeds, main), a.section(differences, r.Seeds, nil)
	p.Means.Headings = slices.Insert(p.Means.Headings, 0, "Runs")
	for i, row := range rows {
		p.Means.Rows[i].Cells = slices.Insert(p.Means.Rows[i].Cells, 0, r.runsCell(row))
	}
	isBlank := func(row pageRow) bool {
		return !slices.ContainsFunc(row.Cells, func(cell string) bool { return cell != noValue })
	}
	p.Differences.Rows = slices.DeleteFunc(p.Differences.Rows, isBlank)
	return p, nil
}

// section has a row for each setting. The main figures are named by their columns.
func (a *arrangement) section(shown []column, seeds int, main []string) section {
	s := section{Rows: make([]pageRow, len(a.x.of))}
	for _, f := range a.factors {
		heading, values := f.short()
		s.Keys = append(s.Keys, heading)
		for setting, value := range f.of {
			s.Rows[setting].Labels = append(s.Rows[setting].Labels, values[value])
		}
	}
	isPlotted := a.whyUnplotted() == ""
	for _, c := range shown {
		s.Headings = append(s.Headings, c.heading())
		for setting := range s.Rows {
			s.Rows[setting].Cells = append(s.Rows[setting].Cells, c.cell(setting))
		}
		if isPlotted && c.isWorthPlotting() {
			d := a.draw(c, seeds)
			d.isMain = slices.Contains(main, c.column) && (c.column == "delivery" || !c.isFlat())
			s.Drawings = append(s.Drawings, d)
		}
	}
	return s
}

func (p *page) html() ([]byte, error) {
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
