package internal_test

import (
	"go/build"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// groups are the folders of internal, lowest first. A package may import its own group and those before it.
var groups = []string{
	"base", "geometry", "scheduler", "routing", "node", "radio", "topology",
	"input", "record", "view", "sim", "run", "study", "cli", "testkit",
}

// radioLayers are in the same kind of order. Package radio assembles them, so none may import it.
var radioLayers = []string{"radio/portable", "radio/frame", "radio/propagation", "radio/phy", "radio/mac"}

// barred holds what a package, and all beneath it, must not import although the order would allow it.
var barred = map[string][]string{
	"radio":          {"node", "routing"},
	"topology":       {"radio", "node", "routing"},
	"input/scenario": {"input/mapfile", "input/table"},
	"input/survey":   {"input/mapfile"},
	"record":         {"input"},
	"view":           {"input"},
	"sim":            {"record", "view"},
}

func isWithin(name, folder string) bool { return name == folder || strings.HasPrefix(name, folder+"/") }

// rank gives the index of the folder that holds a package, or -1.
func rank(folders []string, name string) int {
	return slices.IndexFunc(folders, func(folder string) bool { return isWithin(name, folder) })
}

func packages(t *testing.T) (names []string) {
	t.Helper()
	err := filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() || path == "." {
			return err
		}
		if entry.Name() == "testdata" {
			return filepath.SkipDir
		}
		if _, err := build.ImportDir(path, 0); err == nil {
			names = append(names, filepath.ToSlash(path))
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return names
}

var importsByPackage = map[string][]string{}

// ownImports gives the packages of this project that one imports, directly or not.
func ownImports(t *testing.T, name string) []string {
	t.Helper()
	if all, isKnown := importsByPackage[name]; isKnown {
		return all
	}
	pkg, err := build.ImportDir(name, 0)
	if err != nil {
		t.Fatal(err)
	}
	var all []string
	for _, path := range pkg.Imports {
		if own, found := strings.CutPrefix(path, "thetanet/internal/"); found {
			all = append(append(all, own), ownImports(t, own)...)
		} else if path == "thetanet/protocol" {
			all = append(append(all, "protocol"), ownImports(t, "../protocol")...)
		}
	}
	slices.Sort(all)
	importsByPackage[name] = slices.Compact(all)
	return importsByPackage[name]
}

func TestEveryNameInTheRulesExists(t *testing.T) {
	names := slices.Concat(groups, radioLayers)
	for importer, imported := range barred {
		names = append(append(names, importer), imported...)
	}
	all := packages(t)
	for _, folder := range names {
		if !slices.ContainsFunc(all, func(name string) bool { return isWithin(name, folder) }) {
			t.Errorf("no package lies in %s", folder)
		}
	}
}

func TestImportsRunOneWay(t *testing.T) {
	for _, name := range packages(t) {
		if rank(groups, name) < 0 {
			t.Errorf("%s is in no group", name)
		}
		layer := rank(radioLayers, name)
		for _, imported := range ownImports(t, name) {
			if rank(groups, imported) > rank(groups, name) {
				t.Errorf("%s imports %s, of a higher group", name, imported)
			}
			if layer >= 0 && (imported == "radio" || rank(radioLayers, imported) > layer) {
				t.Errorf("%s imports %s, of a higher layer", name, imported)
			}
		}
	}
}

func TestBarredImportsStayOut(t *testing.T) {
	for _, name := range packages(t) {
		for importer, folders := range barred {
			for _, imported := range ownImports(t, name) {
				if isWithin(name, importer) && rank(folders, imported) >= 0 {
					t.Errorf("%s imports %s, directly or not", name, imported)
				}
			}
		}
	}
}
