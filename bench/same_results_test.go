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
		if got := keepsTable(earlier, folderWith(later), "t.csv"); got != want {
			t.Errorf("%q: got %v, want %v", later, got, want)
		}
	}
}

func TestJSONIsKeptOnlyIfItsFiguresAre(t *testing.T) {
	folderWith := func(text string) string {
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, "s.json"), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		return dir
	}
	earlier := folderWith(`{"met": true, "seeds": [{"sent": 2, "why": "a"}]}`)
	for later, want := range map[string]bool{
		`{"met": true, "seeds": [{"sent": 2, "why": "b", "new": 1}]}`: true,
		`{"met": false, "seeds": [{"sent": 2, "why": "a"}]}`:          false,
		`{"met": true, "seeds": [{"sent": 3, "why": "a"}]}`:           false,
		`{"met": true, "seeds": [{"why": "a"}]}`:                      false,
		`{"met": true, "seeds": []}`:                                  false,
		`{"met": {}, "seeds": 1}`:                                     false,
	} {
		if got := keepsResult(earlier, folderWith(later), "s.json"); got != want {
			t.Errorf("%s: got %v, want %v", later, got, want)
		}
	}
}
