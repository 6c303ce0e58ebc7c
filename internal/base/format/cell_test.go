package format

import "testing"

func TestEscapeCell(t *testing.T) {
	for id, want := range map[string]string{
		"=1+1": "'=1+1", "@a": "'@a", "-": "'-", "+x": "'+x", "-inf": "'-inf", "'=a": "''=a",
		"-5": "-5", "+1.5e3": "+1.5e3", "a=b": "a=b", "'a": "'a", "": "",
	} {
		if got := EscapeCell(id); got != want {
			t.Errorf("EscapeCell(%q) = %q, want %q", id, got, want)
		}
	}
}
