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

// State is the state of a folder's last run.
type State int

const (
	// Idle is a folder with no unfinished run.
	Idle State = iota
	Live
	// Stopped is a run that failed or was killed.
	Stopped
	// LiveOrStopped is all that can be determined on a file system without locks.
	LiveOrStopped
)

// Tests replace these, to stand in for a file system without locks.
var tryLock, trySharedLock = (*flock.Flock).TryLock, (*flock.Flock).TryRLock

// StateOf inspects a folder's lock, and changes nothing.
func StateOf(dir string) State {
	if !IsUnfinished(dir) {
		return Idle
	}
	lock := flock.New(filepath.Join(dir, UnfinishedFile), flock.SetFlag(os.O_RDONLY))
	defer func() { _ = lock.Unlock() }() // nothing was written
	isFree, err := trySharedLock(lock)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return Idle
	case err != nil:
		return LiveOrStopped
	case isFree:
		return Stopped
	}
	return Live
}

// StateOf holds a lock for an instant, so a busy lock is tried a few times.
const (
	lockAttempts = 10
	lockPause    = 20 * time.Millisecond
)

// lockFile is a folder's UnfinishedFile, locked if the file system allows.
type lockFile struct{ *flock.Flock }

func acquireLock(dir string) (lockFile, error) {
	path := filepath.Join(dir, UnfinishedFile)
	// NFS gives an exclusive lock only to a writer.
	l := lockFile{flock.New(path, flock.SetFlag(os.O_RDWR))}
	for range lockAttempts {
		if err := createLockFile(path); err != nil {
			return l, err
		}
		isLocked, err := tryLock(l.Flock)
		switch {
		case errors.Is(err, fs.ErrNotExist): // its run has just ended
		case errors.Is(err, fs.ErrPermission):
			return l, err
		case err != nil: // the file system has no locks
			return l, nil
		case isLocked && l.isInPlace():
			return l, nil
		}
		l.release()
		time.Sleep(lockPause)
	}
	return l, inUse(dir)
}

// createLockFile leaves an existing file unchanged, since it may be a live run's.
func createLockFile(path string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return nil
	} else if err != nil {
		return err
	}
	_, err = file.WriteString("A simd run is writing this folder, or was stopped before it could finish.\n")
	return errors.Join(err, file.Close())
}

// isInPlace is false if the previous run removed the file between its opening and its locking.
func (l lockFile) isInPlace() bool {
	locked, lockedErr := l.Stat()
	named, namedErr := os.Stat(l.Path())
	return lockedErr == nil && namedErr == nil && os.SameFile(locked, named)
}

func (l lockFile) release() { _ = l.Unlock() } // at worst, the lock ends with the process

// remove deletes the file before it unlocks, so that it never deletes another run's.
// Windows cannot delete an open file, so there the order is reversed, which is just as safe.
func (l lockFile) remove() error {
	err := os.Remove(l.Path())
	l.release()
	for range lockAttempts {
		if err == nil || errors.Is(err, fs.ErrNotExist) {
			break
		}
		time.Sleep(lockPause)
		err = os.Remove(l.Path())
	}
	return err
}
