package wholefile

import (
	"bufio"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTheOldFileStandsUntilTheNewOneIsWhole(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "page")
	for _, step := range []struct{ old, text string }{{"", "first"}, {"first", "second"}} {
		err := Write(path, func(w *bufio.Writer) {
			_, _ = w.WriteString(step.text)
			_ = w.Flush()
			if during, _ := os.ReadFile(path); string(during) != step.old {
				t.Errorf("during the write the file holds %q, want %q", during, step.old)
			}
		})
		if after, _ := os.ReadFile(path); err != nil || string(after) != step.text {
			t.Errorf("the file holds %q, with the error %v", after, err)
		}
	}

	// A writer that has failed stays failed, as on a full disk.
	err := Write(path, func(w *bufio.Writer) {
		w.Reset((*os.File)(nil))
		_, _ = w.WriteString("third")
	})
	after, _ := os.ReadFile(path)
	if entries, _ := os.ReadDir(dir); !errors.As(err, new(*Error)) || string(after) != "second" || len(entries) != 1 {
		t.Errorf("a failed write gave %v, and left %q among %d files", err, after, len(entries))
	}
}

func TestWriteFollowsALinkAndPutReplacesIt(t *testing.T) {
	dir := t.TempDir()
	target, link := filepath.Join(dir, "target"), filepath.Join(dir, "link")
	if err := errors.Join(os.WriteFile(target, nil, 0o666), os.Symlink(target, link)); err != nil {
		t.Fatal(err)
	}
	written := Write(link, func(w *bufio.Writer) { _, _ = w.WriteString("written") })
	if err := errors.Join(written, Put(link, []byte("put"), 0o666)); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{target: "written", link: "put"} {
		if got, _ := os.ReadFile(path); string(got) != want {
			t.Errorf("%s holds %q, want %q", path, got, want)
		}
	}
}

func TestPutMakesFoldersAndTakesTheLongestName(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", strings.Repeat("n", 255))
	if err := Put(path, nil, 0o700); err != nil {
		t.Fatal(err)
	}
	if info, err := os.Stat(path); err != nil || info.Mode().Perm() != 0o700 {
		t.Errorf("the file is %v, with the error %v", info, err)
	}
}
