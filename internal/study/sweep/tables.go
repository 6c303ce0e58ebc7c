package sweep

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"strconv"

	"thetanet/internal/base/format"
	"thetanet/internal/record/runfolder"
)

// runsTable is runs.csv: a row for each run.
func (r *Results) runsTable() []byte {
	var names []string
	for _, f := range figures {
		names = append(names, f.column)
	}
	header := append(r.axisColumns(), "replicate", "seed", "status")
	records := [][]string{append(header, slices.Insert(names, firstFigures, "folder", "error")...)}
	for _, o := range r.Outcomes {
		record := append(escaped(r.Settings[o.Setting].Labels), strconv.Itoa(o.Replicate), strconv.FormatUint(o.Seed, 10), string(o.Status))
		cells, folder := make([]string, len(figures)), ""
		for i, value := range o.values {
			cells[i], folder = decimal(value, -1), o.Folder
		}
		cells = slices.Insert(cells, firstFigures, folder, format.EscapeCell(o.Fault))
		records = append(records, append(record, cells...))
	}
	return encodeCSV(records)
}

// resultsTable is results.csv: a row for each setting.
func (r *Results) resultsTable(rows []Row) []byte {
	header := append(r.axisColumns(), "local", "runs", "failed", "missing")
	for _, f := range figures {
		header = append(header, f.column+"_mean", f.column+"_ci95", f.column+"_n")
	}
	records := [][]string{header}
	for _, row := range rows {
		local := ""
		if row.Finished > 0 {
			local = strconv.FormatBool(row.Locality == runfolder.OneLocal)
		}
		record := append(escaped(row.Labels), local, strconv.Itoa(row.Finished), strconv.Itoa(row.Failed), strconv.Itoa(row.Missing))
		for _, e := range row.Estimates {
			record = append(record, e.cells()...)
		}
		records = append(records, record)
	}
	return encodeCSV(records)
}

func (e Estimate) cells() []string {
	return []string{decimal(e.Mean, 10), decimal(e.Margin, 6), strconv.Itoa(e.Runs)}
}

// axisColumns keeps a varied seed apart from the column of each run's own.
func (m *Manifest) axisColumns() []string {
	names := escaped(m.Axes)
	if at := slices.Index(names, "seed"); at >= 0 {
		names[at] = "base_seed"
	}
	return names
}

func escaped(texts []string) []string { return mapped(texts, format.EscapeCell) }

func mapped[From, To any](items []From, change func(From) To) []To {
	changed := make([]To, len(items))
	for i, item := range items {
		changed[i] = change(item)
	}
	return changed
}

// decimal rounds to some significant digits, or none with -1. It has no exponent, and NaN is empty.
func decimal(value float64, digits int) string {
	if math.IsNaN(value) {
		return ""
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', digits, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

func encodeCSV(records [][]string) []byte {
	var text bytes.Buffer
	_ = csv.NewWriter(&text).WriteAll(records) // a buffer takes everything
	return text.Bytes()
}

// Text is the table for a terminal.
func (r *Results) Text() string {
	const mostRows = 100
	rows := r.rows()
	shown := columns(rows, onTerminal)
	header := append(mapped(r.Axes, format.Text), "Runs")
	for _, c := range shown {
		header = append(header, c.heading())
	}
	table := format.Table{header}
	for i, row := range rows[:min(len(rows), mostRows)] {
		cells := append(mapped(row.Labels, format.Text), r.runsCell(row))
		for _, c := range shown {
			cells = append(cells, c.cell(i))
		}
		if mark := row.localityMark(); mark != "" {
			cells[len(cells)-1] += " " + mark
		}
		table.Add(cells...)
	}
	text := table.Left()
	if len(rows) > mostRows {
		text += fmt.Sprintf("and %s more in %s\n", format.Counted(len(rows)-mostRows, "setting"), ResultsFile)
	}
	return text + "\n" + r.legend() + "\n"
}

func (r *Results) runsCell(row Row) string {
	if row.Finished == r.Seeds {
		return format.Count(row.Finished)
	}
	return format.Count(row.Finished) + " of " + format.Count(r.Seeds)
}

func (m *Manifest) legend() string {
	if m.Seeds == 1 {
		return "One seed gives no intervals; raise sweep.seeds to get them."
	}
	return "Means over seeds, ± half the 95% interval. Stretch, hops and latency are those of delivered messages."
}
