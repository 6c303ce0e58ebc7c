package layout

import (
	"fmt"
	"path/filepath"

	"thetanet/internal/record/runfolder"
)

// Miscount is the damage of a table that reads well, but has not as many rows as its run made.
func Miscount(dir, file string, rows, expected int) error {
	return &runfolder.Damage{Path: filepath.Join(dir, file), Cause: fmt.Sprintf("it has %d usable rows, and the run made %d", rows, expected)}
}
