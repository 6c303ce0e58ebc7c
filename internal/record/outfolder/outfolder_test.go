package outfolder

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestOnlyNewEmptyAndOwnFoldersAreAccepted(t *testing.T) {
	kind := Kind{Noun: "plan", Format: "plan", Version: 2, Files: []string{"plan.json", "relays.csv"}}
	const own, foreign = `{"format": "plan", "version": 2}`, "is not a plan folder"
	type files = map[string]string
	for name, c := range map[string]struct {
		files            files
		out, input, want string
	}{
		"new":            {out: "new"},
		"empty":          {},
		"only a draft":   {files: files{".draft-set-1": ""}},
		"older":          {files: files{"plan.json": `{"format": "plan", "version": 1}`}},
		"input beside":   {files: files{"plan.json": own, "nodes.csv": ""}, input: "nodes.csv"},
		"input replaced": {files: files{"plan.json": own, "relays.csv": ""}, input: "relays.csv", want: "own input"},
		"a file":         {files: files{"notes": ""}, out: "notes", want: "cannot be a plan folder"},
		"no manifest":    {files: files{"relays.csv": ""}, want: foreign},
		"other format":   {files: files{"plan.json": `{"format": "fit"}`}, want: foreign},
		"newer":          {files: files{"plan.json": `{"format": "plan", "version": 3}`}, want: "format version 3"},
	} {
		dir := t.TempDir()
		for name, text := range c.files {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		err := kind.Check(filepath.Join(dir, c.out), dir+"/./"+c.input)
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", name, err, c.want)
		}
	}
}
