package textenc

import (
	"errors"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestDecodeText(t *testing.T) {
	if text, err := Decode([]byte("a\r\r\nb\r\rc\r\nd"), ""); err != nil || string(text) != "a\nb\n\nc\nd" {
		t.Errorf("got %q, %v", text, err)
	}
	if _, err := Decode([]byte("caf\xe9"), ""); !errors.Is(err, ErrNotUTF8) {
		t.Errorf("got %v, want ErrNotUTF8", err)
	}
}

func FuzzDecodeText(f *testing.F) {
	f.Add([]byte("\xff\xfea\x00\r\x00"), "")
	f.Add([]byte("\x93\xfa\r\n"), "shift_jis")
	f.Fuzz(func(t *testing.T, data []byte, encoding string) {
		text, err := Decode(data, encoding)
		if err == nil && (!utf8.Valid(text) || strings.Contains(string(text), "\r") || strings.HasPrefix(string(text), BOM)) {
			t.Fatalf("got %q", text)
		}
	})
}

func TestEveryExtraCodePageIsWhole(t *testing.T) {
	for page, upper := range upperHalves {
		if count := len([]rune(upper)); count != 128 {
			t.Errorf("the page %s has %d characters", page, count)
		}
	}
	text, err := Decode([]byte(strings.Repeat("a\x9f", 5000)), "cp857")
	if err != nil || string(text) != strings.Repeat("aş", 5000) {
		t.Errorf("a long text came out as %d bytes, %v", len(text), err)
	}
}
