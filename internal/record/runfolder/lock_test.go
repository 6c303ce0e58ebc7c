package runfolder

import (
	"errors"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/gofrs/flock"
)

func begin(t *testing.T, dir string) *Claim {
	t.Helper()
	claim, err := Begin(dir)
	if err != nil {
		t.Fatal(err)
	}
	return claim
}

func wantState(t *testing.T, dir string, want State) {
	t.Helper()
	if got := StateOf(dir); got != want {
		t.Errorf("the state is %d, want %d", got, want)
	}
}

func TestALiveRunHoldsItsFolder(t *testing.T) {
	dir := t.TempDir()
	claim := begin(t, dir)
	wantState(t, dir, Live)
	if err := WriteJSON(dir, TimingFile, Timing{}); err != nil {
		t.Fatal(err)
	}
	if err := CheckWritable(dir); !errors.Is(err, ErrInUse) {
		t.Errorf("CheckWritable gives %v", err)
	}
	// A run that passed the check before the first began.
	if _, err := Begin(dir); !errors.Is(err, ErrInUse) {
		t.Errorf("Begin gives %v", err)
	}
	if err := claim.Finish(nil); err != nil {
		t.Fatal(err)
	}
	wantState(t, dir, Idle)
	if entries, _ := os.ReadDir(dir); len(entries) != 1 || entries[0].Name() != TimingFile {
		t.Errorf("the folder holds %v, want only what the first run wrote", entries)
	}
}

func TestAFailedRunLetsGo(t *testing.T) {
	dir, failure := t.TempDir(), errors.New("the disk is full")
	if err := begin(t, dir).Finish(failure); !errors.Is(err, failure) {
		t.Errorf("Finish gives %v", err)
	}
	wantState(t, dir, Stopped)
	if err := errors.Join(CheckWritable(dir), begin(t, dir).Finish(nil)); err != nil {
		t.Error(err)
	}
}

func TestAMarkThatWasRemovedIsNoLock(t *testing.T) {
	dir := t.TempDir()
	t.Cleanup(func() { tryLock = (*flock.Flock).TryLock })
	// The run before ends just as this one locks its mark.
	tryLock = func(lock *flock.Flock) (bool, error) {
		tryLock = (*flock.Flock).TryLock
		isLocked, err := lock.TryLock()
		if os.Remove(filepath.Join(dir, UnfinishedFile)) != nil {
			lock.Close()
			t.Skip("this system removes no open file")
		}
		return isLocked, err
	}
	claim := begin(t, dir)
	wantState(t, dir, Live)
	if err := claim.Finish(nil); err != nil {
		t.Error(err)
	}
}

func TestRunsThatRaceTakeTurns(t *testing.T) {
	dir := t.TempDir()
	var holders, turns atomic.Int32
	var runs sync.WaitGroup
	for range 8 {
		runs.Go(func() {
			for range 10 {
				StateOf(dir)
				claim, err := Begin(dir)
				if err != nil {
					continue
				}
				turns.Add(1)
				if holders.Add(1) > 1 {
					t.Error("two runs hold the folder")
				}
				time.Sleep(time.Millisecond)
				holders.Add(-1)
				_ = claim.Finish(nil) // on Windows, the next run may have the mark already
			}
		})
	}
	runs.Wait()
	if turns.Load() == 0 {
		t.Error("no run got the folder")
	}
}

func TestRunsNeedNoLocks(t *testing.T) {
	t.Cleanup(func() { tryLock, trySharedLock = (*flock.Flock).TryLock, (*flock.Flock).TryRLock })
	tryLock = func(*flock.Flock) (bool, error) { return false, errors.ErrUnsupported }
	trySharedLock = tryLock
	dir := t.TempDir()
	begin(t, dir)
	wantState(t, dir, LiveOrStopped)
	if err := errors.Join(CheckWritable(dir), begin(t, dir).Finish(nil)); err != nil {
		t.Error(err)
	}
	wantState(t, dir, Idle)
}
