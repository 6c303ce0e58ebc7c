package main

import (
	"strings"
	"testing"
)

func TestReadsTheDriversLine(t *testing.T) {
	const line = "latency dist=30 psr=1.0000 indication_us(mean/min/max)=3559.6/2464.1/4704.1\n"
	if got, err := firstNumber(line, latency.key); got != 3559.6 || err != nil {
		t.Errorf("got %v, %v", got, err)
	}
	if _, err := firstNumber(line, throughput.key); err == nil {
		t.Error("found a key that is absent")
	}
}

func TestTableFlagsWhatIsOutOfTolerance(t *testing.T) {
	s := study{figures: []figure{delivery, throughput}, series: []series{{name: "star"}}}
	for _, c := range []struct {
		ours   []float64
		within bool
	}{{[]float64{0.52, 96}, true}, {[]float64{0.54, 100}, false}, {[]float64{0.5, 94}, false}} {
		table, within := s.tabulate([]result{{ours: c.ours, theirs: []float64{0.5, 100}}})
		if within != c.within || strings.Contains(table, "TOO FAR") == c.within {
			t.Errorf("%v: within is %v in\n%s", c.ours, within, table)
		}
	}
}
