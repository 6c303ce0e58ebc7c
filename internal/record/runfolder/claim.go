package runfolder

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// ownFiles are all that a new run removes. The summary goes first, as it vouches for the rest.
var ownFiles = []string{
	SummaryFile, ScenarioFile, NodesFile, WallsFile, LinksFile, LearntLinksFile, FencesFile, SensorsFile,
	MessagesFile, ActivityFile, JourneysFile, MetricsFile, TimingFile, ReportFile, FramesFile,
}

// CheckWritable refuses a path unless it is new, an empty folder or a run folder that no
// live run holds. It refuses to replace a user's file, or any of the run's own inputs.
func CheckWritable(dir string, inputs ...string) error {
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) || err == nil && len(entries) == 0 {
		return nil
	}
	if err != nil {
		return fmt.Errorf("%s cannot be a run folder: %w; choose another --out", dir, err)
	}
	isFormat1 := false
	switch StateOf(dir) {
	case Live:
		return inUse(dir)
	case Idle:
		summary, err := ReadSummary(dir)
		switch {
		case errors.Is(err, errNewer):
			return err
		case err != nil && IsUnfinished(dir): // a run has begun since the first look
			return inUse(dir)
		case err != nil:
			return fmt.Errorf("%s is not a run folder, so it is left as it is; choose another --out, or remove it", dir)
		}
		isFormat1 = summary.Version < 2
	}
	if path := usersTable(dir, isFormat1); path != "" {
		return fmt.Errorf("the run would replace your own %s; move that file, or choose another --out", path)
	}
	for _, input := range inputs {
		if IsAmong(input, dir, ownFiles) {
			return fmt.Errorf("the run would replace its own input, %s; choose another --out", input)
		}
	}
	return nil
}

// IsAmong reports whether a path leads to one of some files in a folder.
func IsAmong(path, dir string, names []string) bool {
	target, err := os.Stat(path)
	return err == nil && slices.ContainsFunc(names, func(name string) bool {
		info, err := os.Stat(filepath.Join(dir, name))
		return err == nil && os.SameFile(info, target)
	})
}

// usersTable finds a file that no run wrote, under one of the names that were free in format 1.
// An unfinished folder does not say its format, so the file's header decides too.
func usersTable(dir string, isFormat1 bool) (path string) {
	for _, table := range []struct{ name, header string }{
		{SensorsFile, sensorsHeader}, {FencesFile, fencesHeader}, {LearntLinksFile, learntLinksHeader + "\n"},
	} {
		path := filepath.Join(dir, table.name)
		start, err := readStart(path, len(table.header))
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		// A killed run may have written only a part of the header.
		if isFormat1 || err != nil || !strings.HasPrefix(table.header, start) {
			return path
		}
	}
	return ""
}

func readStart(path string, size int) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }() // only read
	start, err := io.ReadAll(io.LimitReader(file, int64(size)))
	return string(start), err
}

// IsUnfinished reports whether a run began in a folder and has not ended there.
func IsUnfinished(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, UnfinishedFile))
	return err == nil
}

// Claim is a run's hold on its folder, from Begin until Finish.
type Claim struct {
	dir  string
	mark mark
}

// Begin marks a folder that has passed CheckWritable as unfinished, locks it, and clears an earlier run out of it.
func Begin(dir string) (*Claim, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	mark, err := takeMark(dir)
	if err != nil {
		return nil, err
	}
	for _, name := range ownFiles {
		if err := os.Remove(filepath.Join(dir, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			mark.release()
			return nil, err
		}
	}
	return &Claim{dir, mark}, nil
}

// Finish takes the unfinished mark off the folder or, after a failure, the summary. Either way it ends the lock.
func (c *Claim) Finish(failure error) error {
	if failure == nil {
		return c.mark.remove()
	}
	_ = os.Remove(filepath.Join(c.dir, SummaryFile)) // it may not be there yet
	c.mark.release()
	return failure
}
