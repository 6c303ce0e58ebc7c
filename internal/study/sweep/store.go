package sweep

import (
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"thetanet/internal/base/wholefile"
	"thetanet/internal/input/scenario"
	"thetanet/internal/record/runfolder"
)

// failureSuffix, after a run's folder name, is the file that says why the run failed.
const failureSuffix = ".failed"

// finished gives the summary of a run, if its folder is whole and holds that very run.
func (f *Folder) finished(r Run) (*runfolder.Summary, error) {
	dir := f.path(r.Folder)
	summary, err := runfolder.ReadSummary(dir)
	if err != nil {
		return nil, err
	}
	if summary.Interrupted || runfolder.IsUnfinished(dir) {
		return nil, errors.New("its run was stopped")
	}
	// A copy between machines can be cut short.
	for _, name := range []string{runfolder.NodesFile, runfolder.WallsFile, runfolder.LinksFile, runfolder.MessagesFile, runfolder.TimingFile} {
		if info, err := os.Stat(filepath.Join(dir, name)); err != nil || info.Size() == 0 {
			return nil, fmt.Errorf("it lacks %s", name)
		}
	}
	// Not Load, which would search for the files of a study that has moved: their recorded hashes are enough.
	saved, err := scenario.ReadDocument(filepath.Join(dir, runfolder.ScenarioFile))
	if err != nil {
		return nil, err
	}
	s, err := saved.Among(f.algorithms).Parse()
	if err != nil {
		return nil, err
	}
	if hash, err := identify(s); err != nil || hash != f.Settings[r.Setting].Hash || s.Seed != r.Seed {
		return nil, errors.New("it holds a run of another scenario")
	}
	return summary, nil
}

// publish gives a whole draft its run's name. What stood there is kept, and the warning says where.
func (f *Folder) publish(r Run, draft string) (warning string, err error) {
	dir := f.path(r.Folder)
	if exists(dir) {
		_, fault := f.finished(r)
		if fault == nil {
			return "", nil // another process was first, with the same bytes
		}
		shelf := filepath.Join(f.Dir, earlierFolder, strings.TrimPrefix(filepath.Base(draft), wholefile.DraftPrefix))
		if err := os.MkdirAll(filepath.Dir(shelf), 0o777); err != nil {
			return "", err
		}
		if err := os.Rename(dir, shelf); err != nil {
			return "", err
		}
		warning = fmt.Sprintf("%s was run again, and what it held is now in %s: %v", dir, shelf, fault)
	}
	return warning, os.Rename(draft, dir)
}

func (f *Folder) recordFailure(r Run, cause error) error {
	return writeWhole(f.path(r.Folder)+failureSuffix, []byte(cause.Error()+"\n"))
}

// failure gives the first line of why a run last failed, or nothing.
func (f *Folder) failure(r Run) string {
	text, _ := os.ReadFile(f.path(r.Folder) + failureSuffix) // most runs have no such file
	return firstLine(string(text))
}

// holdsOtherSettings reports whether there are runs that are no part of the plan.
func (f *Folder) holdsOtherSettings() bool {
	isPlanned := map[string]bool{}
	for _, setting := range f.Settings {
		isPlanned[setting.Hash] = true
	}
	entries, _ := os.ReadDir(f.path(runsFolder)) // a sweep that has not begun has none
	return slices.ContainsFunc(entries, func(entry os.DirEntry) bool { return entry.IsDir() && !isPlanned[entry.Name()] })
}

// tidy removes the drafts and failure notes of finished runs. A draft of any other
// run may be a live process's. What cannot be removed does no harm.
func (f *Folder) tidy(isFinished map[string]bool) {
	for _, setting := range f.Settings {
		folder := path.Join(runsFolder, setting.Hash)
		entries, _ := os.ReadDir(f.path(folder))
		for _, entry := range entries {
			seed, isLeftover := strings.CutSuffix(entry.Name(), failureSuffix)
			if rest, isDraft := strings.CutPrefix(entry.Name(), wholefile.DraftPrefix); isDraft {
				seed, _, isLeftover = strings.Cut(rest, "-")
			}
			if isLeftover && isFinished[path.Join(folder, seed)] {
				_ = os.RemoveAll(f.path(path.Join(folder, entry.Name())))
			}
		}
	}
}
