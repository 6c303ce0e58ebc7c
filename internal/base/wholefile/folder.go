package wholefile

import (
	"bufio"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/gofrs/flock"
)

// File is one of a set that belongs together.
type File struct {
	Name string
	// Fill may ignore write errors, as the writer keeps the first. If Fill is nil, the old file is removed.
	Fill func(w *bufio.Writer)
}

// Holding returns a file whose content is known.
func Holding(name string, content []byte) File {
	return File{name, func(w *bufio.Writer) { _, _ = w.Write(content) }}
}

// WriteSet replaces some files of a folder, all of them or none, and creates the folder if needed.
// It leaves the folder's other files alone. Any error is an *Error.
func WriteSet(dir string, files ...File) (err error) {
	if _, statErr := os.Lstat(dir); errors.Is(statErr, fs.ErrNotExist) {
		defer func() {
			if err != nil {
				_ = os.Remove(dir) // it may never have been made
			}
		}()
	}
	// Inside the folder, the drafts are on its file system, so that putting them in place needs no space.
	drafts := DraftOf(filepath.Join(dir, "set"))
	if err := os.MkdirAll(drafts, 0o777); err != nil {
		return failure(dir, err)
	}
	defer func() { _ = os.RemoveAll(drafts) }()
	for _, file := range files {
		if file.Fill == nil {
			continue
		}
		if err := write(filepath.Join(drafts, file.Name), 0o666, file.Fill); err != nil {
			return failure(filepath.Join(dir, file.Name), err)
		}
	}

	// Where the system can lock a folder, two programs that finish at once take turns.
	lock := flock.New(dir, flock.SetFlag(os.O_RDONLY))
	_ = lock.Lock()
	defer func() { _ = lock.Unlock() }()
	return swapIn(drafts, dir, files)
}

var errIsFolder = errors.New("a folder has that name; move it away")

type rename struct{ from, to string }

// swapIn moves the old files out and then the drafts in, so that the two are never mixed.
// If a move fails, it undoes the others.
func swapIn(drafts, dir string, files []File) error {
	var out, in []rename
	for _, file := range files {
		path := filepath.Join(dir, file.Name)
		info, err := os.Lstat(path)
		if err == nil && info.IsDir() {
			return failure(path, errIsFolder)
		}
		if err == nil {
			out = append(out, rename{path, filepath.Join(drafts, "old-"+file.Name)})
		}
		if file.Fill != nil {
			in = append(in, rename{filepath.Join(drafts, file.Name), path})
		}
	}
	moves := slices.Concat(out, in)
	for i, move := range moves {
		err := renameFile(move.from, move.to)
		if err == nil {
			continue
		}
		for _, done := range slices.Backward(moves[:i]) {
			_ = os.Rename(done.to, done.from) // the first error is the one to report
		}
		return failure(dir, errors.Unwrap(err))
	}
	return nil
}

// Tests replace this, to make one move fail.
var renameFile = os.Rename
