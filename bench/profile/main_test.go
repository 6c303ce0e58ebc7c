package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/pprof/profile"

	"thetanet/internal/input/scenario"
)

func TestEveryWorkloadIsAScenario(t *testing.T) {
	for _, w := range workloads {
		if _, err := scenario.Parse([]byte(w.scenario), w.name, "."); err != nil {
			t.Error(err)
		}
	}
}

func TestTheStoredProfileHasWhatTheCompilerNeedsAndNoPath(t *testing.T) {
	data, err := os.ReadFile(filepath.Join("..", "..", target))
	if err != nil {
		t.Fatal(err)
	}
	stored, err := profile.ParseData(data)
	if err != nil {
		t.Fatal(err)
	}
	own := 0
	for _, function := range stored.Function {
		if function.Filename != "" {
			t.Fatalf("%s names the file %s", function.Name, function.Filename)
		}
		if strings.HasPrefix(function.Name, "thetanet/") && function.StartLine > 0 {
			own++
		}
	}
	if own == 0 {
		t.Error("it has none of our functions, with its first line")
	}
	for _, mapping := range stored.Mapping {
		if mapping.File != "" {
			t.Errorf("it names the program %s", mapping.File)
		}
	}
}
