package wholefile

import (
	"bufio"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func contentsOf(t *testing.T, dir string) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(dir)
	if err != nil {
		t.Fatal(err)
	}
	contents := map[string]string{}
	for _, entry := range entries {
		content, _ := os.ReadFile(filepath.Join(dir, entry.Name()))
		contents[entry.Name()] = string(content)
	}
	return contents
}

func setOf(content string, names ...string) (files []File) {
	for _, name := range names {
		files = append(files, Holding(name, []byte(content)))
	}
	return files
}

func oldFolder(t *testing.T) (dir string, contents map[string]string) {
	t.Helper()
	dir = filepath.Join(t.TempDir(), "new", "folder")
	if err := WriteSet(dir, setOf("old", "a", "b", "mine")...); err != nil {
		t.Fatal(err)
	}
	return dir, map[string]string{"a": "old", "b": "old", "mine": "old"}
}

func TestASetReplacesOnlyItsOwnFiles(t *testing.T) {
	dir, _ := oldFolder(t)
	if err := WriteSet(dir, setOf("new", "a", "b", "c")...); err != nil {
		t.Fatal(err)
	}
	want := map[string]string{"a": "new", "b": "new", "c": "new", "mine": "old"}
	if got := contentsOf(t, dir); !maps.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

// failing gives its writer an error, as a full disk does.
func failing(t *testing.T, name string) File {
	t.Helper()
	closed, err := os.Create(filepath.Join(t.TempDir(), "closed"))
	if err != nil {
		t.Fatal(err)
	}
	_ = closed.Close()
	return File{name, func(w *bufio.Writer) {
		w.Reset(closed)
		_, _ = w.WriteString("new")
	}}
}

func TestAFailedWriteLeavesTheOldSet(t *testing.T) {
	dir, old := oldFolder(t)
	err := WriteSet(dir, Holding("a", []byte("new")), failing(t, "b"))
	if err == nil || !strings.Contains(err.Error(), filepath.Join(dir, "b")) {
		t.Errorf("got %v", err)
	}
	if got := contentsOf(t, dir); !maps.Equal(got, old) {
		t.Errorf("got %v", got)
	}
}

func TestAFailedWriteLeavesNoNewFolder(t *testing.T) {
	parent := t.TempDir()
	err := WriteSet(filepath.Join(parent, "out"), Holding("a", nil), failing(t, "b"))
	if got := contentsOf(t, parent); err == nil || len(got) > 0 {
		t.Errorf("got %v and %v", err, got)
	}
}

func TestAFailedMoveIsTakenBack(t *testing.T) {
	t.Cleanup(func() { renameFile = os.Rename })
	const moves = 5 // two out, and three in
	for bad := range moves {
		renameFile = os.Rename
		dir, old := oldFolder(t)
		count := 0
		renameFile = func(from, to string) error {
			count++
			if count == bad+1 {
				return &os.LinkError{Err: errors.New("busy")}
			}
			return os.Rename(from, to)
		}
		err := WriteSet(dir, setOf("new", "a", "b", "c")...)
		if got := contentsOf(t, dir); err == nil || !maps.Equal(got, old) {
			t.Errorf("move %d: got %v and %v", bad, err, got)
		}
	}
}

func TestAFolderInAFilesPlaceIsKept(t *testing.T) {
	dir, old := oldFolder(t)
	if err := os.Mkdir(filepath.Join(dir, "c"), 0o777); err != nil {
		t.Fatal(err)
	}
	old["c"] = ""
	err := WriteSet(dir, setOf("new", "a", "c")...)
	if got := contentsOf(t, dir); !errors.Is(err, errIsFolder) || !maps.Equal(got, old) {
		t.Errorf("got %v and %v", err, got)
	}
}

func TestAFileWithNoContentIsRemovedWithTheRestOrNotAtAll(t *testing.T) {
	dir, old := oldFolder(t)
	files := append(setOf("new", "a"), File{Name: "b"}, File{Name: "never there"})
	renameFile = func(from, to string) error {
		if to == filepath.Join(dir, "a") {
			return &os.LinkError{Err: errors.New("the disk failed")}
		}
		return os.Rename(from, to)
	}
	err := WriteSet(dir, files...)
	renameFile = os.Rename
	if got := contentsOf(t, dir); err == nil || !maps.Equal(got, old) {
		t.Errorf("a failed write left %v (%v)", got, err)
	}
	err = WriteSet(dir, files...)
	if got := contentsOf(t, dir); err != nil || !maps.Equal(got, map[string]string{"a": "new", "mine": "old"}) {
		t.Errorf("the folder holds %v (%v)", got, err)
	}
}
