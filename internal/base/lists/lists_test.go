package lists

import (
	"reflect"
	"strings"
	"testing"
)

func TestResultsKeepTheOrder(t *testing.T) {
	words := []string{"to", "a", "sink", "of", "a"}
	length := func(word string) int { return len(word) }
	isLong := func(word string) bool { return len(word) > 1 }
	for name, c := range map[string]struct{ got, want any }{
		"Map":            {Map(words, length), []int{2, 1, 4, 2, 1}},
		"Map of none":    {Map(nil, length), []int{}},
		"Filter":         {Filter(words, isLong), []string{"to", "sink", "of"}},
		"Filter of none": {Filter([]string{"a"}, isLong), []string(nil)},
		"Count":          {Count(words, isLong), 3},
		"Distinct":       {Distinct(words), []string{"to", "a", "sink", "of"}},
		"DistinctBy":     {DistinctBy(words, length), []string{"to", "a", "sink"}},
		"GroupBy":        {GroupBy(words, length), [][]string{{"to", "of"}, {"a", "a"}, {"sink"}}},
		"Median":         {Median([]int{9, 1, 5, 3}), 5},
		"Median of none": {Median([]float64{}), 0.0},
	} {
		if !reflect.DeepEqual(c.got, c.want) {
			t.Errorf("%s returned %#v, want %#v", name, c.got, c.want)
		}
	}
	if got := strings.Join(words, " "); got != "to a sink of a" {
		t.Errorf("the input changed to %q", got)
	}
}
