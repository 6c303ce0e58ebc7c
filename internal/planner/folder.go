package planner

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"thetanet/internal/export"
	"thetanet/internal/mapfile"
	"thetanet/internal/report"
	"thetanet/internal/runfolder"
	"thetanet/internal/scene"
	"thetanet/internal/wholefile"
)

// The format of a plan's folder, as plan.json names it.
const (
	Format  = "thetanet-plan"
	Version = 1
)

// The files of a plan's folder.
const (
	AnswerFile   = "plan.json"
	ScenarioFile = runfolder.ScenarioFile
	RelaysFile   = "relays.csv"
	LayerFile    = "relays.geojson"
	ReportFile   = runfolder.ReportFile
)

// ownFiles begin with the one that marks a folder as a plan's, so that an attempt that failed can be repeated.
var ownFiles = []string{AnswerFile, ScenarioFile, RelaysFile, LayerFile, ReportFile}

// CheckOut refuses a path unless it is new, an empty folder or a plan's, and refuses to replace any input.
func CheckOut(dir string, inputs ...string) error {
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) || err == nil && len(entries) == 0 {
		return nil
	}
	if err != nil {
		return fmt.Errorf("%s cannot be a plan's folder: %w; choose another --out", dir, err)
	}
	var stored struct {
		Format  string `json:"format"`
		Version int    `json:"version"`
	}
	text, err := os.ReadFile(filepath.Join(dir, AnswerFile))
	if err != nil || json.Unmarshal(text, &stored) != nil || stored.Format != Format {
		return fmt.Errorf("%s is not a plan's folder, so it is left as it is; choose another --out, or remove it", dir)
	}
	if stored.Version > Version {
		return fmt.Errorf(
			"%s is a plan of format version %d, and this simd knows up to version %d; use a newer simd, or choose another --out",
			dir,
			stored.Version,
			Version,
		)
	}
	for _, input := range inputs {
		if runfolder.IsAmong(input, dir, ownFiles) {
			return fmt.Errorf("the plan would replace its own input, %s; choose another --out", input)
		}
	}
	return nil
}

// writeRelays writes them in the input's own coordinates, as a table and as a layer for a GIS.
func writeRelays(dir string, relays []relay, frame scene.Frame, hasHeights bool) error {
	rows := [][]string{{"id", "x", "y"}}
	if frame.Degrees {
		rows[0] = []string{"id", "lon", "lat"}
	}
	if hasHeights {
		rows[0] = append(rows[0], "z")
	}
	decimal := func(coordinate float64) string { return strconv.FormatFloat(tidy(coordinate), 'f', -1, 64) }
	for _, relay := range relays {
		at := frame.ToInput(relay.At)
		row := []string{idCell(relay.ID), decimal(at.X), decimal(at.Y), decimal(frame.HeightToInput(relay.Z))}
		rows = append(rows, row[:len(rows[0])])
	}
	return cmp.Or(
		wholefile.Write(filepath.Join(dir, RelaysFile), func(w *bufio.Writer) {
			for _, row := range rows {
				_, _ = w.WriteString(strings.Join(row, ",") + "\n")
			}
		}),
		export.Points(filepath.Join(dir, LayerFile), "relays", frame, relays),
	)
}

// idCell also quotes what encoding/csv would not: an id that starts like a comment, or holds another separator.
func idCell(id string) string {
	cell := mapfile.EscapeCell(id)
	if strings.ContainsAny(cell, `,;|"#/`) {
		return `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
	}
	return cell
}

// publish completes the draft, and only then touches the user's folder.
func publish(answer *Answer, relays []relay, runDir, draft, out string) error {
	if err := runfolder.WriteJSON(draft, AnswerFile, answer); err != nil {
		return err
	}
	if _, err := report.WritePlan(runDir, filepath.Join(draft, ReportFile), answer.page(relays)); err != nil {
		return err
	}
	if err := os.MkdirAll(out, 0o777); err != nil {
		return err
	}
	for _, name := range ownFiles {
		content, err := os.ReadFile(filepath.Join(draft, name))
		if err != nil {
			return err
		}
		if err := wholefile.Write(filepath.Join(out, name), func(w *bufio.Writer) { _, _ = w.Write(content) }); err != nil {
			return err
		}
	}
	return nil
}
