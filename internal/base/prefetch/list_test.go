package prefetch

import (
	"slices"
	"testing"
	"unsafe"
)

func TestAListCoversEachObjectWithWholeLines(t *testing.T) {
	type fetch struct {
		from  Address
		lines int
	}
	var list List
	list.Add(0, 8)
	list.Add(6400+60, 8)
	list.Add(640, 0)
	list.Add(640, 128)
	list.Add(64000+1, 5000)
	var got []fetch
	for i := range list.length {
		got = append(got, fetch{list.starts[i], int(list.lines[i])})
	}
	if want := []fetch{{6400, 2}, {640, 2}, {64000, maxLines}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	for range 2 * listLength {
		list.Add(64, 1)
	}
	if list.Fetch(); list.length != listLength {
		t.Errorf("a full list has %d objects, want %d", list.length, listLength)
	}
}

func TestAListFitsInOneLine(t *testing.T) {
	if size := unsafe.Sizeof(List{}); size > LineBytes {
		t.Errorf("it takes %d bytes", size)
	}
}
