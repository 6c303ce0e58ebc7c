package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/base/parallel"
	"thetanet/internal/record/runfolder"
)

// Status is what has become of a run.
type Status string

// A Broken run finished, but a message in it broke a proven bound. Its figures
// count, since leaving them out would hide just the worst routes.
const (
	Done    Status = "done"
	Broken  Status = "broken"
	Failed  Status = "failed"
	Missing Status = "missing"
)

// Outcome is a run's status and figures.
type Outcome struct {
	Run
	Status Status
	// Fault says why a run is Broken or Failed.
	Fault string

	values   []float64 // one for each figure, if it finished
	locality string
	warnings []string
}

// IsFinished reports whether a run has figures.
func (o Outcome) IsFinished() bool { return o.Status == Done || o.Status == Broken }

func finishedOutcome(r Run, summary *runfolder.Summary) Outcome {
	o := Outcome{Run: r, Status: Done, locality: summary.Locality(), warnings: summary.Warnings}
	for _, f := range figures {
		o.values = append(o.values, f.of(summary))
	}
	if broken := summary.Bounds.Broken; broken > 0 {
		o.Status = Broken
		o.Fault = fmt.Sprintf("%s broke a proven guarantee, which is a fault in simd; please report it with the folder %s", format.Counted(broken, "message"), r.Folder)
	}
	return o
}

// Results are the outcomes of some of a folder's runs.
type Results struct {
	*Folder
	Outcomes []Outcome
}

// Collect reads what has become of every run.
func (f *Folder) Collect() *Results { return &Results{f, f.survey(f.Runs())} }

func (f *Folder) survey(runs []Run) []Outcome {
	outcomes := make([]Outcome, len(runs))
	parallel.Each(len(runs), func(i int) {
		r := runs[i]
		if summary, err := f.finished(r); err == nil {
			outcomes[i] = finishedOutcome(r, summary)
		} else if fault := f.failure(r); fault != "" {
			outcomes[i] = Outcome{Run: r, Status: Failed, Fault: fault}
		} else {
			outcomes[i] = Outcome{Run: r, Status: Missing}
		}
	})
	return outcomes
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

// Count gives the number of runs that have a status.
func (r *Results) Count(status Status) (count int) {
	for _, o := range r.Outcomes {
		if o.Status == status {
			count++
		}
	}
	return count
}

// Row is a setting, summed up over its runs.
type Row struct {
	Labels                    []string
	Finished, Failed, Missing int
	// Locality is the kind of its algorithm, such as runfolder.OneLocal. It is empty until a run has finished.
	Locality string
	// Estimates has one for each figure.
	Estimates []Estimate
}

// localityMark follows the name of an algorithm that needs more than a node's neighbourhood.
func (row Row) localityMark() string {
	if row.Finished == 0 || row.Locality == runfolder.OneLocal {
		return ""
	}
	return " (" + row.Locality + ")"
}

// rows sums up each setting. The runs are taken in the plan's order, never in
// that of their ending, so that every sum has the same bits.
func (r *Results) rows() []Row {
	rows := make([]Row, len(r.Settings))
	finished := make([][]Outcome, len(rows))
	for _, o := range r.Outcomes {
		switch row := &rows[o.Setting]; o.Status {
		case Failed:
			row.Failed++
		case Missing:
			row.Missing++
		default:
			row.Finished++
			row.Locality = o.locality
			finished[o.Setting] = append(finished[o.Setting], o)
		}
	}
	for i := range rows {
		rows[i].Labels = r.Settings[i].Labels
		values := make([]float64, len(finished[i]))
		for figure := range figures {
			for at, o := range finished[i] {
				values[at] = o.values[figure]
			}
			rows[i].Estimates = append(rows[i].Estimates, estimate(values))
		}
	}
	return rows
}

// RunWarnings gives, for each setting, the warnings of its first run that has any.
func (r *Results) RunWarnings() []string {
	warned, first := make([]int, len(r.Settings)), make([]string, len(r.Settings))
	for _, o := range r.Outcomes {
		if len(o.warnings) > 0 {
			warned[o.Setting]++
			first[o.Setting] = cmp.Or(first[o.Setting], strings.Join(o.warnings, "\n"))
		}
	}
	var all notices
	for i, setting := range r.Settings {
		if warned[i] > 0 {
			all.add(fmt.Sprintf("%s (%s warned)", r.describe(setting.Labels), format.Counted(warned[i], "run")), first[i])
		}
	}
	return all.texts("")
}

// Err names the runs that failed, broke a bound or are missing. It is nil if there are none.
func (r *Results) Err() error {
	var faults notices
	var missing, lines []string
	isMissing := map[string]bool{}
	for _, o := range r.Outcomes {
		if o.Status == Missing {
			missing, isMissing[o.Folder] = append(missing, r.describeRun(o.Run)), true
		} else if o.Status != Done {
			faults.add(r.describeRun(o.Run), format.Text(o.Fault))
		}
	}
	total := format.Counted(len(r.Outcomes), "run")
	if failed := r.Count(Failed) + r.Count(Broken); failed > 0 {
		lines = append(lines, fmt.Sprintf("%s of %s failed:", format.Count(failed), total))
		lines = append(lines, faults.texts("")...)
	}
	if len(missing) > 0 {
		lines = append(lines, fmt.Sprintf("%s of %s missing:\n  %s", format.Count(len(missing)), total, someOf(missing, "\n  ")))
		if shards := r.shardsHolding(isMissing); len(shards) > 0 {
			lines = append(lines, "the missing runs belong to --shard "+someOf(shards, ", ")+"; run those again, or copy their folders into "+format.Text(r.Dir))
		} else {
			lines = append(lines, "run the same simd sweep again to do the missing runs")
		}
		if r.holdsOtherSettings() {
			lines = append(lines, "the folder also holds runs of another scenario or other input files, which are left out; every shard must be given the same")
		}
	}
	if len(lines) == 0 {
		return nil
	}
	return errors.New(strings.Join(lines, "\n"))
}

// Write makes the tables, the figures and the report of a whole sweep, and removes those that it no longer has.
func (r *Results) Write() error {
	rows := r.rows()
	files := map[string][]byte{RunsFile: r.runsTable(), ResultsFile: r.resultsTable(rows)}
	paired := r.pairing()
	if paired.hasDifferences() {
		files[DifferencesFile] = paired.table()
	}
	p, err := r.page(rows, paired)
	if err != nil {
		return err
	}
	if files[ReportFile], err = p.html(); err != nil {
		return err
	}
	for _, d := range slices.Concat(p.Means.Drawings, p.Differences.Drawings) {
		files[d.Path] = d.File()
	}
	var faults []error
	for _, name := range resultFiles() {
		if text, ok := files[name]; ok {
			faults = append(faults, writeWhole(r.path(name), text))
		} else if err := os.Remove(r.path(name)); !errors.Is(err, fs.ErrNotExist) {
			faults = append(faults, err)
		}
	}
	return cmp.Or(faults...)
}

// IsEmpty reports whether every run is missing. Such results are not worth the place of any earlier ones.
func (r *Results) IsEmpty() bool { return r.Count(Missing) == len(r.Outcomes) }
