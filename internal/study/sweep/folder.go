package sweep

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/base/wholefile"
	"thetanet/internal/routing"
)

// The files of a sweep folder.
const (
	ManifestFile    = "sweep.json"
	RunsFile        = "runs.csv"
	ResultsFile     = "results.csv"
	ReportFile      = "report.html"
	DifferencesFile = "differences.csv"
	FiguresFolder   = "figures"

	shardsFile    = "shards.txt"
	runsFolder    = "runs"
	earlierFolder = "earlier"
	slurmFolder   = "slurm"
	programFolder = "program"
)

// resultFiles lists all that a sweep may write from its runs. Any other file among its figures is the user's.
func resultFiles() []string {
	names := []string{RunsFile, ResultsFile, DifferencesFile, ReportFile}
	for _, f := range figures {
		names = append(names, figurePath(f, false), figurePath(f, true))
	}
	return names
}

// Folder is a sweep's folder. Processes on many machines may write it at once,
// with no lock: each file and each run appears whole, by a rename.
type Folder struct {
	Dir string
	*Manifest
	// algorithms are those that its runs may name.
	algorithms routing.Table
}

// Open reads a folder that a sweep has claimed.
func Open(dir string, algorithms routing.Table) (*Folder, error) {
	m, _, err := readManifest(dir)
	if errors.Is(err, errNotSweep) {
		return nil, fmt.Errorf("%w; give the --out of simd sweep", err)
	} else if err != nil {
		return nil, err
	}
	return &Folder{dir, m, algorithms}, nil
}

// Join opens a folder that must hold this very plan already. A job that waited in
// a queue uses it, since its scenario may have been edited in the meantime.
func (p *Plan) Join(dir string) (*Folder, error) {
	present, _, err := readManifest(dir)
	if err != nil {
		return nil, err
	}
	if !p.hasSameRuns(present) {
		return nil, fmt.Errorf("%s or its input files differ from the sweep that was planned in %s; submit the sweep again", p.document.Filename, dir)
	}
	return &Folder{dir, &p.Manifest, p.document.Algorithms()}, nil
}

// Claim makes a new, empty or sweep folder this plan's, and refuses any other.
// What an earlier plan left is kept, and the warning, if any, says where.
func (p *Plan) Claim(dir string) (f *Folder, warning string, err error) {
	f = &Folder{dir, &p.Manifest, p.document.Algorithms()}
	// The listing comes first: another shard writes the manifest before all else.
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, "", fmt.Errorf("%s cannot be a sweep folder: %w; choose another --out", dir, err)
	}
	if slices.ContainsFunc(entries, isContent) {
		earlier, text, err := readManifest(dir)
		switch {
		case errors.Is(err, errNotSweep):
			return nil, "", fmt.Errorf("%w, so it is left as it is; choose another --out", err)
		case err != nil:
			return nil, "", err
		case bytes.Equal(text, p.encode()):
			return f, "", nil
		case p.hasSameRuns(earlier):
			return f, "", writeWhole(f.path(ManifestFile), p.encode())
		}
		if warning, err = f.shelve(earlier, text); err != nil {
			return nil, "", err
		}
	}
	return f, warning, writeWhole(f.path(ManifestFile), p.encode())
}

// isContent is false of another shard's draft, and of what a new volume holds.
func isContent(entry fs.DirEntry) bool {
	return !strings.HasPrefix(entry.Name(), wholefile.DraftPrefix) && entry.Name() != "lost+found"
}

// shelve moves an earlier plan's results out of the way of this one's.
func (f *Folder) shelve(earlier *Manifest, text []byte) (warning string, err error) {
	sum := sha256.Sum256(text)
	shelf := filepath.Join(f.Dir, earlierFolder, fmt.Sprintf("%x", sum[:4]))
	if err := writeWhole(filepath.Join(shelf, ManifestFile), text); err != nil {
		return "", err
	}
	for _, name := range resultFiles() {
		if !exists(f.path(name)) {
			continue
		}
		shelved := filepath.Join(shelf, name)
		if err := os.MkdirAll(filepath.Dir(shelved), 0o777); err != nil {
			return "", err
		}
		// Another shard may have moved it just now.
		if err := os.Rename(f.path(name), shelved); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return "", err
		}
	}
	_ = os.Remove(f.path(shardsFile)) // the earlier plan may have had no shards

	isWanted := map[string]bool{}
	for _, r := range f.Runs() {
		isWanted[r.Folder] = true
	}
	unwanted := 0
	for _, r := range earlier.Runs() {
		if !isWanted[r.Folder] && exists(f.path(r.Folder)) {
			unwanted++
		}
	}
	if unwanted == 0 {
		return "the sweep has changed; the earlier one's tables are now in " + format.Text(shelf), nil
	}
	return fmt.Sprintf("the scenario or an input file has changed, so the results leave out %s from before, still in %s; the earlier tables are now in %s",
		format.Counted(unwanted, "run"), format.Text(f.path(runsFolder)), format.Text(shelf)), nil
}

func (f *Folder) path(name string) string { return filepath.Join(f.Dir, filepath.FromSlash(name)) }

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func writeWhole(path string, data []byte) error { return wholefile.Put(path, data, 0o666) }
