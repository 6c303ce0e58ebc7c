package experiment

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"thetanet/internal/base/format"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/view/chart"
)

// The files of an experiment's folder, besides its scenarios.
const (
	TableFile    = "results.csv"
	PlotFile     = "plot.svg"
	manifestFile = "experiment.json"
)

const manifestFormat = "thetanet-experiment"

// manifest marks a folder as an experiment's, and lists all that the next one may remove.
type manifest struct {
	Format     string   `json:"format"`
	Experiment string   `json:"experiment"`
	Files      []string `json:"files"`
}

// Folder is a place that an experiment may write to.
type Folder struct {
	dir string
	// own are the files of the experiment that was there before, and others all the rest.
	own, others []string
}

// OpenFolder refuses a path unless it is new, empty, or was written by the same experiment.
func OpenFolder(dir, experiment string) (*Folder, error) {
	f := &Folder{dir: dir}
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) || err == nil && len(entries) == 0 {
		return f, nil
	}
	if err != nil {
		return nil, fmt.Errorf("%s cannot be an experiment's folder: %w; choose another --out", format.Text(dir), err)
	}
	var earlier manifest
	text, err := os.ReadFile(filepath.Join(dir, manifestFile))
	if err != nil || json.Unmarshal(text, &earlier) != nil || earlier.Format != manifestFormat || earlier.Experiment != experiment {
		return nil, fmt.Errorf("%s is not a folder of the experiment %s, so it is left as it is; choose another --out, or remove it", format.Text(dir), experiment)
	}
	for _, entry := range entries {
		if slices.Contains(earlier.Files, entry.Name()) {
			f.own = append(f.own, entry.Name())
		} else {
			f.others = append(f.others, entry.Name())
		}
	}
	return f, nil
}

// Check refuses a result that would replace a file which the user put in the folder.
func (f *Folder) Check(r *Result) error {
	for _, name := range r.fileNames() {
		if slices.Contains(f.others, name) {
			return fmt.Errorf("%s was not written by this experiment, so it is left as it is; choose another --out, or move it",
				format.Text(filepath.Join(f.dir, name)))
		}
	}
	return nil
}

// Write replaces the earlier experiment's files with those of a result that has passed Check.
func (f *Folder) Write(r *Result) error {
	if err := os.MkdirAll(f.dir, 0o777); err != nil {
		return err
	}
	for _, name := range f.own {
		if err := os.Remove(filepath.Join(f.dir, name)); err != nil {
			return err
		}
	}
	// The manifest goes first and the table last: a half-written folder is still ours, and shows no results.
	if err := runfolder.WriteJSON(f.dir, manifestFile, manifest{manifestFormat, r.Name, r.fileNames()}); err != nil {
		return err
	}
	for _, file := range append(slices.Clone(r.Scenarios), File{PlotFile, chart.File(r.panels...)}, File{TableFile, r.Table.CSV()}) {
		if err := os.WriteFile(filepath.Join(f.dir, file.Name), file.Text, 0o666); err != nil {
			return err
		}
	}
	return nil
}

func (r *Result) fileNames() []string {
	names := []string{TableFile, PlotFile}
	for _, file := range r.Scenarios {
		names = append(names, file.Name)
	}
	return names
}
