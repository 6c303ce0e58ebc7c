package main

import (
	"os"
	"path/filepath"
	"testing"
)

func TestATableIsKeptOnlyIfItGainsNothingButLastColumns(t *testing.T) {
	folderWith := func(table string) string {
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, "t.csv"), []byte(table), 0o666); err != nil {
			t.Fatal(err)
		}
		return dir
	}
	earlier := folderWith("a,b\n1,2\n")
	for later, want := range map[string]bool{
		"a,b\n1,2\n":      true,
		"a,b,c\n1,2,3\n":  true,
		"a,b\n1,3\n":      false,
		"b,a\n2,1\n":      false,
		"a\n1\n":          false,
		"a,b\n":           false,
		"a,b\n1,2\n3,4\n": false,
	} {
		if got, err := keepsTable(earlier, folderWith(later), "t.csv"); got != want || err != nil {
			t.Errorf("%q: got %v and %v, want %v", later, got, err, want)
		}
	}
}
