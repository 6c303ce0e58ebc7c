package slurm

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAProgramThatCannotRunFromTheFolder(t *testing.T) {
	dir, program := t.TempDir(), filepath.Join(t.TempDir(), "simd")
	if err := os.WriteFile(program, []byte("no program"), 0o666); err != nil {
		t.Fatal(err)
	}
	path, warnings, err := Request{Program: program}.programForJobs(t.Context(), dir)
	if err != nil || path != program || !strings.Contains(strings.Join(warnings, ""), "so the jobs call") {
		t.Errorf("got %s, %q and %v, want the program itself with a warning", path, warnings, err)
	}

	_, _, err = Request{Program: "/gone/go-build1/b001/exe/simd"}.programForJobs(t.Context(), dir)
	if err == nil || !strings.Contains(err.Error(), "build simd with go build") {
		t.Errorf("a program of go run gives %v", err)
	}
}
