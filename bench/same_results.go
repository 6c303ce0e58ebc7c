package main

import (
	"encoding/csv"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
)

// keepsTable reports whether a later run's table has just the rows of an earlier one's.
// It may have more columns, at the end.
func keepsTable(earlierDir, laterDir, name string) (bool, error) {
	var readers [2]*csv.Reader
	for i, dir := range []string{earlierDir, laterDir} {
		file, err := os.Open(filepath.Join(dir, name))
		if err != nil {
			return false, err
		}
		defer func() { _ = file.Close() }() // only read
		readers[i] = csv.NewReader(file)
		readers[i].ReuseRecord = true
	}
	for {
		earlier, earlierErr := readers[0].Read()
		later, laterErr := readers[1].Read()
		if errors.Is(earlierErr, io.EOF) || errors.Is(laterErr, io.EOF) {
			return errors.Is(earlierErr, laterErr), nil
		}
		if err := errors.Join(earlierErr, laterErr); err != nil {
			return false, err
		}
		if len(later) < len(earlier) || !slices.Equal(earlier, later[:len(earlier)]) {
			return false, nil
		}
	}
}
