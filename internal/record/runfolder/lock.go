package runfolder

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
)

// A run holds the system's lock on the file that marks its folder as unfinished. The lock
// ends with its process, however that ends, and a finished folder keeps no trace of it.

// ErrInUse is the cause of a refusal to write a folder that a live run holds.
var ErrInUse = errors.New("another simd is writing it")

func inUse(dir string) error {
	return fmt.Errorf("%s is in use: %w; wait for that run to end, or choose another --out", dir, ErrInUse)
}

// State is what has become of a folder's last run.
type State int

// The states of a folder.
const (
	// Idle is a folder with no unfinished run.
	Idle State = iota
	Live
	// Stopped is a run that failed or was killed.
	Stopped
	// LiveOrStopped is all that can be told on a file system without locks.
	LiveOrStopped
)

// Tests replace these, to stand in for a file system without locks.
var tryLock, trySharedLock = (*flock.Flock).TryLock, (*flock.Flock).TryRLock

// StateOf looks at a folder's lock, and changes nothing.
func StateOf(dir string) State {
	if !IsUnfinished(dir) {
		return Idle
	}
	lock := flock.New(filepath.Join(dir, UnfinishedFile), flock.SetFlag(os.O_RDONLY))
	defer func() { _ = lock.Unlock() }() // nothing was written
	switch isFree, err := trySharedLock(lock); {
	case errors.Is(err, fs.ErrNotExist):
		return Idle
	case err != nil:
		return LiveOrStopped
	case isFree:
		return Stopped
	}
	return Live
}

// StateOf holds a lock for an instant, so a busy mark is tried a few times.
const (
	lockAttempts = 10
	lockPause    = 20 * time.Millisecond
)

// mark is a folder's UnfinishedFile, locked if the file system allows.
type mark struct{ *flock.Flock }

func takeMark(dir string) (mark, error) {
	path := filepath.Join(dir, UnfinishedFile)
	// NFS gives an exclusive lock only to a writer.
	m := mark{flock.New(path, flock.SetFlag(os.O_RDWR))}
	for range lockAttempts {
		if err := createMark(path); err != nil {
			return m, err
		}
		isLocked, err := tryLock(m.Flock)
		switch {
		case errors.Is(err, fs.ErrNotExist): // its run has just ended
		case errors.Is(err, fs.ErrPermission):
			return m, err
		case err != nil: // the file system has no locks
			return m, nil
		case isLocked && m.isInPlace():
			return m, nil
		}
		m.release()
		time.Sleep(lockPause)
	}
	return m, inUse(dir)
}

// createMark leaves a mark that is there as it is, since it may be a live run's.
func createMark(path string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return nil
	} else if err != nil {
		return err
	}
	_, err = file.WriteString("A simd run is writing this folder, or was stopped before it could finish.\n")
	return errors.Join(err, file.Close())
}

// isInPlace is false if the run before removed the file between its opening and its locking.
func (m mark) isInPlace() bool {
	locked, lockedErr := m.Stat()
	named, namedErr := os.Stat(m.Path())
	return lockedErr == nil && namedErr == nil && os.SameFile(locked, named)
}

func (m mark) release() { _ = m.Unlock() } // at worst, the lock ends with the process

// remove takes the file away before the lock, so that it never takes away another run's.
// Windows removes no open file, so there the order is the reverse, and as safe.
func (m mark) remove() error {
	err := os.Remove(m.Path())
	m.release()
	for range lockAttempts {
		if err == nil || errors.Is(err, fs.ErrNotExist) {
			break
		}
		time.Sleep(lockPause)
		err = os.Remove(m.Path())
	}
	return err
}
