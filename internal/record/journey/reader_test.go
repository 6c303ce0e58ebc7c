package journey

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestARepeatedKeyIsLeftToTheLenientParser(t *testing.T) {
	var entry Entry
	if err := parseEntry([]byte(`{"event":"hop","from":"a","from":null}`), &entry); err != nil || entry.From != "a" {
		t.Errorf("got from %q and %v, want a", entry.From, err)
	}
}

func TestShortLinesComeInSmallBatches(t *testing.T) {
	const count, most = 100_000, 10_000
	log := &Log{path: filepath.Join(t.TempDir(), "blank"), sections: []section{{to: math.MaxInt64, firstLine: 2}}}
	if err := os.WriteFile(log.path, bytes.Repeat([]byte("\n"), count), 0o666); err != nil {
		t.Fatal(err)
	}
	total := 0
	err := log.eachBatch(nil, func(batch *lineBatch) bool {
		if total += len(batch.lines); len(batch.lines) > most {
			t.Errorf("a batch has %d lines, want at most %d", len(batch.lines), most)
		}
		return true
	})
	if err == nil || !strings.Contains(err.Error(), "closing line is missing") || total != count {
		t.Errorf("got %d lines and %v, want %d and no closing line", total, err, count)
	}
}
