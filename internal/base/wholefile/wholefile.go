// Package wholefile writes a file, or a set of files, atomically: it fills a temporary draft, and renames that.
// It knows nothing of what the files hold.
package wholefile

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Error is a failure to write, as opposed to an error in the input.
type Error struct {
	Path  string
	Cause error
}

func (e *Error) Error() string {
	cause := e.Cause
	// The path inside may be that of the draft, which the user never named.
	if pathErr, ok := errors.AsType[*fs.PathError](cause); ok {
		cause = pathErr.Err
	}
	return fmt.Sprintf("cannot write %s: %v", e.Path, cause)
}

func (e *Error) Unwrap() error { return e.Cause }

// DraftPrefix starts the name of every temporary file or folder.
const DraftPrefix = ".draft-"

// DraftOf returns a new temporary name beside a path. It is random, because on a shared file system
// the process ids of two machines may be equal.
func DraftOf(path string) string {
	const maxBytes = 200 // leaves room within a file system's limit on a name
	name := filepath.Base(path)
	if len(name) > maxBytes {
		name = strings.ToValidUTF8(name[:maxBytes], "")
	}
	return filepath.Join(filepath.Dir(path), DraftPrefix+name+"-"+rand.Text()[:10])
}

// Write makes a file that the user named, so it follows a symbolic link, and writes straight to a pipe or
// a device. The writer keeps its first error, so fill may ignore errors. Any error is an *Error.
func Write(path string, fill func(w *bufio.Writer)) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return failure(path, write(path, 0o666, fill))
	}
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		target = path
	}
	return failure(path, replace(target, 0o666, fill))
}

// Put makes a file in a folder of the program's own, and any folders above it. It replaces a symbolic
// link, and leaves that link's target alone. Many processes may put one path at once. Any error is an *Error.
func Put(path string, data []byte, mode fs.FileMode) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return failure(path, err)
	}
	return failure(path, replace(path, mode, func(w *bufio.Writer) { _, _ = w.Write(data) }))
}

func failure(path string, cause error) error {
	if cause == nil {
		return nil
	}
	return &Error{path, cause}
}

// replace fills a draft and then puts it in the file's place.
func replace(path string, mode fs.FileMode, fill func(w *bufio.Writer)) error {
	draft := DraftOf(path)
	err := write(draft, mode, fill)
	if err == nil {
		err = os.Rename(draft, path)
	}
	if err != nil {
		_ = os.Remove(draft) // it may never have been made
	}
	return err
}

func write(path string, mode fs.FileMode, fill func(w *bufio.Writer)) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, mode)
	if err != nil {
		return err
	}
	w := bufio.NewWriterSize(file, 1<<18)
	fill(w)
	return cmp.Or(w.Flush(), file.Close())
}
