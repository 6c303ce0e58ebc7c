package journey

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/google/uuid"

	"thetanet/internal/geometry/scene"
	"thetanet/internal/routing"
	"thetanet/internal/topology"
)

func idOf(message int) uuid.UUID {
	return uuid.UUID{1, byte(message), byte(message >> 8), byte(message >> 16)}
}

// writeLog has one line for each id, and gives the log with its index.
func writeLog(t *testing.T, ids []uuid.UUID) (*Log, *Index) {
	t.Helper()
	network, err := topology.Build(&scene.Scene{Sensors: []scene.Sensor{{ID: "a"}}}, topology.Options{Graph: "theta6"})
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	writer, err := Create(dir, Preamble{}, network, routing.BuiltIn.Find("greedy").NewRouter(routing.Config{}, nil))
	if err != nil {
		t.Fatal(err)
	}
	for _, id := range ids {
		*writer.Next() = Record{Event: "note", MessageID: id, To: topology.NoNode, Reason: "two\nlines"}
	}
	if err := writer.Close(true); err != nil {
		t.Fatal(err)
	}
	log, err := Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	return log, writer.Index()
}

// scanFor also counts the lines of messages that it had to look at.
func scanFor(t *testing.T, log *Log, wanted []string) (entries []Entry, looked int) {
	t.Helper()
	err := log.Scan(func(id []byte) bool {
		looked++
		return slices.Contains(wanted, string(id))
	}, func(e *Entry) error {
		entries = append(entries, *e)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return entries, looked
}

func TestANarrowedLogGivesTheSameEntriesFromFewerLines(t *testing.T) {
	stream := rand.New(rand.NewPCG(1, 2))
	var ids []uuid.UUID
	for line := range 6000 {
		// Five messages are under way at a time, and the network changes towards the end.
		if line > 5500 && stream.IntN(20) == 0 {
			ids = append(ids, uuid.Nil)
		}
		ids = append(ids, idOf(line/20+stream.IntN(5)))
	}
	log, index := writeLog(t, ids)
	for range 20 {
		wanted := []string{idOf(1000).String(), "no id"}
		for range 12 {
			wanted = append(wanted, idOf(stream.IntN(304)).String())
		}
		want, _ := scanFor(t, log, wanted)
		got, looked := scanFor(t, log.Narrowed(index, slices.Values(wanted)), wanted)
		if len(want) == 0 || !reflect.DeepEqual(got, want) {
			t.Fatalf("got %d entries, want %d, or they differ", len(got), len(want))
		}
		if most := 12*100 + 500; looked > most {
			t.Errorf("looked at %d lines, want at most %d", looked, most)
		}
	}
}

func TestALogOfTooManyMessagesForAnIndexIsScannedWhole(t *testing.T) {
	var ids []uuid.UUID
	for message := range maxIndexed + 10 {
		ids = append(ids, idOf(message))
	}
	log, index := writeLog(t, ids)
	wanted := []string{ids[0].String(), ids[len(ids)-1].String()}
	if entries, looked := scanFor(t, log.Narrowed(index, slices.Values(wanted)), wanted); len(entries) != 2 || looked != len(ids) {
		t.Errorf("got %d entries from %d lines, want 2 from %d", len(entries), looked, len(ids))
	}
}
