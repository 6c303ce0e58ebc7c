package format

import "testing"

func TestFormats(t *testing.T) {
	for _, c := range [][2]string{
		{Count(1234567), "1,234,567"}, {Count(-123), "-123"}, {Counted(1, "hop"), "1 hop"}, {Counted(0, "hop"), "0 hops"},
		{Number(0), "0"}, {Number(0.012345), "0.0123"}, {Number(99.96), "100"}, {Number(4872.6), "4,873"},
		{Percent(99_999, 100_000), "99.99%"}, {Percent(3, 3), "100%"},
		{Seconds(0.003584), "3.58 ms"}, {Seconds(600), "10.0 min"}, {Seconds(864_000), "10.0 days"},
		{Text("Straße 1"), "Straße 1"}, {Text("\x1b[2J"), `"\x1b[2J"`},
		{Argument("runs/a-1"), "runs/a-1"}, {Argument("a $(b) c'd"), `'a $(b) c'\''d'`}, {Argument(""), "''"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}
