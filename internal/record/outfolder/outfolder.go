// Package outfolder decides whether a command may write to the folder that --out names, so that no command
// replaces a user's files or its own inputs. It only reads, and knows nothing of what the folders hold.
package outfolder

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/base/wholefile"
)

// Kind is a kind of output folder, such as a plan's.
type Kind struct {
	// Noun names the kind in messages, after "a".
	Noun    string
	Format  string
	Version int
	// Files are those that the command replaces. The first is the manifest: JSON that has the format and version.
	Files []string
}

// Check refuses a path unless it is new, an empty folder or one of this kind, and refuses to replace any input.
func (k Kind) Check(dir string, inputs ...string) error {
	if _, err := k.Open(dir, new(struct{})); err != nil {
		return err
	}
	return k.CheckInputs(dir, inputs...)
}

// Open lists a folder of this kind and decodes its manifest. A new or empty folder has no names, and any other
// is refused. It ignores the drafts that a killed wholefile.WriteSet leaves.
func (k Kind) Open(dir string, manifest any) (names []string, err error) {
	names, err = k.List(dir)
	names = slices.DeleteFunc(names, func(name string) bool { return strings.HasPrefix(name, wholefile.DraftPrefix) })
	if len(names) == 0 {
		return nil, err
	}
	var stored struct {
		Format  string `json:"format"`
		Version int    `json:"version"`
	}
	text, err := os.ReadFile(filepath.Join(dir, k.Files[0]))
	if err != nil || json.Unmarshal(text, &stored) != nil || stored.Format != k.Format {
		return nil, k.Refusal(dir)
	}
	if stored.Version > k.Version {
		return nil, fmt.Errorf("%s is a %s of format version %d, and this simd supports up to version %d; "+
			"use a newer simd, or choose another --out", format.Text(dir), k.Noun, stored.Version, k.Version)
	}
	if json.Unmarshal(text, manifest) != nil {
		return nil, k.Refusal(dir)
	}
	return names, nil
}

// List returns the names in a folder. A path that does not exist has none.
func (k Kind) List(dir string) (names []string, err error) {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s cannot be a %s folder: %w; choose another --out", format.Text(dir), k.Noun, err)
	}
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names, nil
}

// Refusal is the error for a folder that is not of this kind.
func (k Kind) Refusal(dir string) error {
	return fmt.Errorf("%s is not a %s folder, so it is left as it is; choose another --out, or remove it",
		format.Text(dir), k.Noun)
}

// CheckInputs refuses any input that is one of the files to be replaced, under whatever path.
func (k Kind) CheckInputs(dir string, inputs ...string) error {
	for _, input := range inputs {
		if slices.ContainsFunc(k.Files, func(name string) bool { return isSameFile(input, filepath.Join(dir, name)) }) {
			return fmt.Errorf("the %s would replace its own input, %s; choose another --out", k.Noun, input)
		}
	}
	return nil
}

func isSameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}
