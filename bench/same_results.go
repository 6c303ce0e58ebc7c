package main

import (
	"encoding/csv"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"

	"thetanet/internal/record/runfolder"
)

// resultFiles lists the tables and the JSON files in and below a folder, apart from the timings.
func resultFiles(dir string) (names []string) {
	check(fs.WalkDir(os.DirFS(dir), ".", func(name string, _ fs.DirEntry, err error) error {
		isResult := path.Ext(name) == ".csv" || path.Ext(name) == ".json"
		if isResult && path.Base(name) != runfolder.TimingFile {
			names = append(names, name)
		}
		return err
	}))
	return names
}

// keepsResult compares one of those files.
func keepsResult(earlierDir, laterDir, name string) bool {
	if path.Ext(name) == ".csv" {
		return keepsTable(earlierDir, laterDir, name)
	}
	var earlier, later any
	readJSON(earlierDir, name, &earlier)
	readJSON(laterDir, name, &later)
	return keepsFigures(earlier, later)
}

// keepsFigures reports whether later JSON has the numbers and flags of earlier JSON, in the same places.
// It may have more keys, and other text, as messages may be reworded.
func keepsFigures(earlier, later any) bool {
	switch earlier := earlier.(type) {
	case string:
		return true
	case []any:
		list, _ := later.([]any)
		return slices.EqualFunc(earlier, list, keepsFigures)
	case map[string]any:
		object, _ := later.(map[string]any)
		for key, value := range earlier {
			if !keepsFigures(value, object[key]) {
				return false
			}
		}
		return true
	}
	return earlier == later
}

// keepsTable reports whether a later run's table has just the rows of an earlier one's.
// It may have more columns, at the end.
func keepsTable(earlierDir, laterDir, name string) bool {
	var readers [2]*csv.Reader
	for i, dir := range []string{earlierDir, laterDir} {
		file := must(os.Open(filepath.Join(dir, name)))
		defer func() { _ = file.Close() }() // only read
		readers[i] = csv.NewReader(file)
		readers[i].ReuseRecord = true
	}
	for {
		earlier, earlierErr := readers[0].Read()
		later, laterErr := readers[1].Read()
		if errors.Is(earlierErr, io.EOF) || errors.Is(laterErr, io.EOF) {
			return errors.Is(earlierErr, laterErr)
		}
		check(errors.Join(earlierErr, laterErr))
		if len(later) < len(earlier) || !slices.Equal(earlier, later[:len(earlier)]) {
			return false
		}
	}
}
