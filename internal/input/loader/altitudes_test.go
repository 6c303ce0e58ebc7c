package loader

import (
	"strings"
	"testing"
)

func TestHeightsThatLookLikeAltitudesAreNamed(t *testing.T) {
	dir := writeFiles(t, map[string]string{
		"hill.csv":  "id,x,y,ele\na,0,0,91\nb,9,0,95\nc,0,9,104",
		"masts.csv": "id,x,y,z\na,0,0,2\nb,9,0,45\nc,0,9,60",
		"tower.csv": "id,x,y,z,floor\na,0,0,91,30\nb,9,0,94,31\nc,0,9,97,32",
	})
	for yaml, want := range map[string]bool{
		"nodes: {file: hill.csv, heights: true}\nplan: {height: 4m}":       true,
		"nodes: {file: hill.csv, heights: true}":                           false,
		"nodes: {file: masts.csv, heights: true}\nplan: {height: 4m}":      false,
		"nodes: {file: tower.csv, heights: true, columns: {floor: floor}}": false,
	} {
		warnings := strings.Join(mustLoad(t, dir, yaml).Warnings, "\n")
		if strings.Contains(warnings, "look like altitudes") != want {
			t.Errorf("%s: the warnings are %q", yaml, warnings)
		}
	}
}
