package reading

import "testing"

func TestANoteCountsItsNounAndNamesItsPlaces(t *testing.T) {
	const hidden = "read <hidden row> too, as in <x>"
	s := NewState(Options{})
	s.Note(hidden, "line 2")
	s.Note("skipped <row>", "line 3")
	s.Sheet = "B"
	s.Note(hidden, "line 4")

	want := []string{"read 2 hidden rows too, as in <x>: line 2, line 4 of B", "skipped 1 row: line 3"}
	if len(s.Notes) != len(want) {
		t.Fatalf("got %v, want %q", s.Notes, want)
	}
	for i, note := range s.Notes {
		if note.String() != want[i] {
			t.Errorf("got %q, want %q", note, want[i])
		}
	}
}
