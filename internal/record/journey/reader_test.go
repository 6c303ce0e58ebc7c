package journey

import "testing"

func TestARepeatedKeyIsLeftToTheLenientParser(t *testing.T) {
	var entry Entry
	if err := parseEntry([]byte(`{"event":"hop","from":"a","from":null}`), &entry); err != nil || entry.From != "a" {
		t.Errorf("got from %q and %v, want a", entry.From, err)
	}
}

func TestShortLinesComeInSmallBatches(t *testing.T) {
	const count, most = 100_000, 10_000
	blank := lines(func(visit func(line []byte, number int) bool) error {
		for number := range count {
			visit(nil, number)
		}
		return nil
	})
	total := 0
	err := blank.inBatches(func(batch *lineBatch) bool {
		if total += len(batch.lines); len(batch.lines) > most {
			t.Errorf("a batch has %d lines, want at most %d", len(batch.lines), most)
		}
		return true
	})
	if err != nil || total != count {
		t.Errorf("got %d lines and %v, want %d", total, err, count)
	}
}
