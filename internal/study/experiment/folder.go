package experiment

import (
	"fmt"
	"path/filepath"
	"slices"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/base/wholefile"
	"thetanet/internal/record/outfolder"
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
	// names are what it holds, and earlier lists which of them an experiment wrote.
	names   []string
	earlier manifest
}

// OpenFolder refuses a path unless it is new, empty, or was written by the same experiment.
func OpenFolder(dir, experiment string) (*Folder, error) {
	kind := outfolder.Kind{Noun: experiment + " experiment", Format: manifestFormat, Files: []string{manifestFile}}
	var earlier manifest
	names, err := kind.Open(dir, &earlier)
	if err != nil {
		return nil, err
	}
	if len(names) > 0 && earlier.Experiment != experiment {
		return nil, kind.Refusal(dir)
	}
	return &Folder{dir, names, earlier}, nil
}

// Check refuses a result that would replace a file which the user put in the folder.
func (f *Folder) Check(r *Result) error {
	for _, name := range r.fileNames() {
		if slices.Contains(f.names, name) && !slices.Contains(f.earlier.Files, name) {
			return fmt.Errorf("%s was not written by this experiment, so it is left as it is; "+
				"choose another --out, or move it", format.Text(filepath.Join(f.dir, name)))
		}
	}
	return nil
}

// Write atomically replaces the earlier experiment's files with those of a result that has passed Check.
func (f *Folder) Write(r *Result) error {
	names := r.fileNames()
	manifestText, err := runfolder.EncodeJSON(manifest{manifestFormat, r.Name, names})
	if err != nil {
		return err
	}
	files := []wholefile.File{
		wholefile.Holding(manifestFile, manifestText),
		wholefile.Holding(TableFile, r.Table.CSV()),
		wholefile.Holding(PlotFile, chart.File(r.panels...)),
	}
	for _, scenario := range r.Scenarios {
		files = append(files, wholefile.Holding(scenario.Name, scenario.Text))
	}
	for _, name := range f.names {
		if name != manifestFile && slices.Contains(f.earlier.Files, name) && !slices.Contains(names, name) {
			files = append(files, wholefile.File{Name: name})
		}
	}
	return wholefile.WriteSet(f.dir, files...)
}

func (r *Result) fileNames() []string {
	scenarios := lists.Map(r.Scenarios, func(file File) string { return file.Name })
	return append([]string{TableFile, PlotFile}, scenarios...)
}
