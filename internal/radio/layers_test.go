package radio

import (
	"go/build"
	"slices"
	"strings"
	"testing"
)

func TestEachLayerImportsOnlyTheOneBelow(t *testing.T) {
	for layer, want := range map[string][]string{
		"portable": nil,
		"frame":    {"scheduler"},
		"channel":  {"parallel", "plane", "radio/portable", "random", "scheduler"},
		"phy":      {"radio/channel", "radio/portable", "random", "scheduler"},
		"mac":      {"radio/frame", "radio/phy", "random", "scheduler"},
	} {
		pkg, err := build.ImportDir(layer, 0)
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, path := range pkg.Imports {
			if own, found := strings.CutPrefix(path, "thetanet/"); found {
				got = append(got, strings.TrimPrefix(own, "internal/"))
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s imports %v, want %v", layer, got, want)
		}
	}
}
