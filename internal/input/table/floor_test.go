package table

import (
	"fmt"
	"math"
	"testing"
)

func TestParseLength(t *testing.T) {
	for text, want := range map[string]Length{
		"１２": {12, false}, "12": {12, false}, "3,5": {3.5, false}, "~10": {10, false}, "ca. 7.5": {7.5, false}, "-1": {-1, false},
		"12 m": {12, true}, "12M": {12, true}, "3,5 m": {3.5, true}, "350cm": {3.5, true}, "4 m AGL": {4, true},
		"40'": {12.192, true}, "40 ft": {12.192, true}, "40’": {12.192, true}, `6"`: {0.1524, true},
		`12'6"`: {3.81, true}, "12' 6''": {3.81, true}, "12'-6": {3.81, true}, "12 ft 6 in": {3.81, true},
	} {
		got, ok := ParseLength(text)
		if !ok || got.HasUnit != want.HasUnit || math.Abs(got.Value-want.Value) > 1e-9 {
			t.Errorf("%s: got %v, %t; want %v", text, got, ok, want)
		}
	}
	for _, text := range []string{"", "Yes", "12;15", "10-12", "1,250", "3 floors", "12 deg", "1'234", "NaN", "'", ">5"} {
		if got, ok := ParseLength(text); ok {
			t.Errorf("%q was read as %v", text, got)
		}
	}
}

func TestParseLevels(t *testing.T) {
	for text, want := range map[string]string{
		"0": "[[0 0]]", "-1": "[[-1 -1]]", "−1": "[[-1 -1]]", "1.0": "[[1 1]]", "0.5": "[[0.5 0.5]]",
		"0;1": "[[0 0] [1 1]]", "0,1": "[[0 0] [1 1]]", "-1,0": "[[-1 -1] [0 0]]", "3, 5": "[[3 3] [5 5]]",
		"0-3": "[[0 3]]", "-2--1": "[[-2 -1]]", "-1-2;4": "[[-1 2] [4 4]]", "-1 to 2": "[[-1 2]]", "G-3": "[[0 3]]",
		"G": "[[0 0]]", "EG": "[[0 0]]", "B1": "[[-1 -1]]", "B-1": "[[-1 -1]]", "2. UG": "[[-2 -2]]", "1.OG": "[[1 1]]",
		"2nd": "[[2 2]]", "Level 3": "[[3 3]]", "L-1": "[[-1 -1]]", "R+2": "[[2 2]]", "[0, 1]": "[[0 0] [1 1]]",
		"3,5": "", "2,0": "", "UG": "", "roof": "", "Yes": "", "0;x": "", ";": "", "1-": "", "G?": "", "-G": "",
	} {
		spans, ok := ParseLevels(text)
		if got := fmt.Sprint(spans); ok != (want != "") || ok && got != want {
			t.Errorf("%q: got %s, %t; want %s", text, got, ok, want)
		}
	}
}
