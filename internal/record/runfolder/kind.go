package runfolder

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"thetanet/internal/base/wholefile"
)

// Kind is a kind of folder that a command writes whole, such as a plan's.
type Kind struct {
	Noun    string
	Format  string
	Version int
	// Files begin with the JSON that names the folder's format and version.
	Files []string
}

// CheckOut refuses a path unless it is new, an empty folder or one of this kind, and refuses to replace any input.
func (k Kind) CheckOut(dir string, inputs ...string) error {
	entries, err := os.ReadDir(dir)
	// A command that was killed may have left its drafts.
	entries = slices.DeleteFunc(entries, func(entry fs.DirEntry) bool {
		return strings.HasPrefix(entry.Name(), wholefile.DraftPrefix)
	})
	if errors.Is(err, fs.ErrNotExist) || err == nil && len(entries) == 0 {
		return nil
	}
	if err != nil {
		return fmt.Errorf("%s cannot be a %s's folder: %w; choose another --out", dir, k.Noun, err)
	}
	var stored struct {
		Format  string `json:"format"`
		Version int    `json:"version"`
	}
	text, err := os.ReadFile(filepath.Join(dir, k.Files[0]))
	if err != nil || json.Unmarshal(text, &stored) != nil || stored.Format != k.Format {
		return fmt.Errorf("%s is not a %s's folder, so it is left as it is; choose another --out, or remove it", dir, k.Noun)
	}
	if stored.Version > k.Version {
		return fmt.Errorf("%s is a %s of format version %d, and this simd knows up to version %d; "+
			"use a newer simd, or choose another --out", dir, k.Noun, stored.Version, k.Version)
	}
	for _, input := range inputs {
		if IsAmong(input, dir, k.Files) {
			return fmt.Errorf("the %s would replace its own input, %s; choose another --out", k.Noun, input)
		}
	}
	return nil
}
