package format

import "testing"

func TestBytes(t *testing.T) {
	for bytes, want := range map[float64]string{0: "0 B", 1_234_000: "1.23 MB", 13e12: "13.0 TB", 2e18: "2,000 PB"} {
		if got := Bytes(bytes); got != want {
			t.Errorf("%g: got %q, want %q", bytes, got, want)
		}
	}
}
