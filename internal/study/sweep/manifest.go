package sweep

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"thetanet/internal/input/scenario"
)

// The format of a sweep folder, as its manifest names it.
const (
	Format  = "thetanet-sweep"
	Version = 1
)

// Manifest is the content of sweep.json: all that a merge needs beside the runs.
// It holds no absolute path and no time, so every shard writes the same bytes.
type Manifest struct {
	Format   string    `json:"format"`
	Version  int       `json:"version"`
	Name     string    `json:"name"`
	Seeds    int       `json:"seeds"`
	Axes     []string  `json:"axes"`
	Settings []Setting `json:"settings"`
	// Skipped holds the labels of the combinations that cannot work.
	Skipped [][]string `json:"skipped,omitempty"`
	// SkippedBecause holds the reasons, each with its places in Skipped. Older folders lack it.
	SkippedBecause []Reason `json:"skipped_because,omitempty"`
	// Order holds each axis's labels as vary lists them, where skipped combinations hide that.
	Order [][]string `json:"order,omitempty"`
	// Figures decides no run, and no table.
	Figures Figures `json:"figures,omitzero"`
}

// Setting is one combination of the varied values.
type Setting struct {
	// Labels has a value for each axis.
	Labels []string `json:"values"`
	// Hash covers the whole scenario but its seed, and the input files.
	Hash string `json:"hash"`
	// Seed is the scenario's, from which those of the replicates come.
	Seed uint64 `json:"seed"`
}

// Reason is why some combinations cannot work.
type Reason struct {
	Text    string `json:"reason"`
	Skipped []int  `json:"skipped"`
}

var errNotSweep = errors.New("is not a sweep folder")

func (m *Manifest) encode() []byte {
	text, _ := json.MarshalIndent(m, "", "  ") // texts and whole numbers cannot fail
	return append(text, '\n')
}

// hasSameRuns reports whether two manifests differ at most in how they are shown.
func (m *Manifest) hasSameRuns(other *Manifest) bool {
	redrawn := *other
	redrawn.Order, redrawn.Figures = m.Order, m.Figures
	redrawn.SkippedBecause = m.SkippedBecause
	return bytes.Equal(m.encode(), redrawn.encode())
}

// readManifest also gives the file's bytes.
func readManifest(dir string) (*Manifest, []byte, error) {
	path := filepath.Join(dir, ManifestFile)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil, fmt.Errorf("%s %w: it has no %s", dir, errNotSweep, ManifestFile)
	} else if err != nil {
		return nil, nil, err
	}
	// A newer format need not fit today's types, so its version is read first.
	var stamp struct {
		Format  string
		Version int
	}
	if err := json.Unmarshal(data, &stamp); err != nil {
		return nil, nil, damagedManifest(path, err.Error())
	}
	if stamp.Format != Format {
		return nil, nil, fmt.Errorf("%s %w: its %s is another program's", dir, errNotSweep, ManifestFile)
	}
	if stamp.Version > Version {
		return nil, nil, fmt.Errorf("%s has format version %d, and this simd reads up to version %d; use a newer simd", path, stamp.Version, Version)
	}
	m := &Manifest{}
	if err := json.Unmarshal(data, m); err != nil {
		return nil, nil, damagedManifest(path, err.Error())
	}
	if !m.isSound() {
		return nil, nil, damagedManifest(path, "its seeds, axes and settings do not fit together")
	}
	return m, data, nil
}

func damagedManifest(path, cause string) error {
	return fmt.Errorf("%s is damaged (%s); sweep into a new --out, and copy %s/ there to keep the finished runs", path, cause, runsFolder)
}

func (m *Manifest) isSound() bool {
	misfits := func(labels []string) bool { return len(labels) != len(m.Axes) }
	isStray := func(r Reason) bool {
		return slices.ContainsFunc(r.Skipped, func(place int) bool { return place < 0 || place >= len(m.Skipped) })
	}
	if slices.ContainsFunc(m.SkippedBecause, isStray) {
		return false
	}
	return len(m.Settings) > 0 && m.Seeds > 0 && m.Seeds <= scenario.MaxRuns/len(m.Settings) &&
		!slices.ContainsFunc(m.Skipped, misfits) && (m.Order == nil || len(m.Order) == len(m.Axes)) &&
		!slices.ContainsFunc(m.Settings, func(s Setting) bool { return misfits(s.Labels) || !settingHash.MatchString(s.Hash) })
}

// labelsOf gives an axis's values that have a setting, in the order of vary.
func (m *Manifest) labelsOf(axis int) []string {
	used := distinct(mapped(m.Settings, func(s Setting) string { return s.Labels[axis] }))
	if m.Order != nil {
		places := placesOf(m.Order[axis])
		slices.SortStableFunc(used, func(a, b string) int { return places[a] - places[b] })
	}
	return used
}

// distinct keeps the first of each label.
func distinct(labels []string) []string {
	isSeen := map[string]bool{}
	return slices.DeleteFunc(labels, func(label string) bool {
		wasSeen := isSeen[label]
		isSeen[label] = true
		return wasSeen
	})
}

func placesOf(labels []string) map[string]int {
	places := make(map[string]int, len(labels))
	for place, label := range labels {
		places[label] = place
	}
	return places
}
