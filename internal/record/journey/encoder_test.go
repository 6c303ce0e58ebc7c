package journey

import (
	"bufio"
	"errors"
	"io"
	"testing"

	"github.com/rs/zerolog"

	"thetanet/internal/routing"
	"thetanet/internal/topology"
)

func TestAWriteErrorStaysWithTheFileAndNeverReachesZerolog(t *testing.T) {
	if zerolog.ErrorHandler != nil {
		t.Fatal("importing the package changed zerolog's error handler")
	}
	zerolog.ErrorHandler = func(err error) { t.Errorf("zerolog would print %v", err) }
	defer func() { zerolog.ErrorHandler = nil }()

	diskFull := errors.New("the disk is full")
	reader, file := io.Pipe()
	reader.CloseWithError(diskFull)
	out := bufio.NewWriterSize(file, 16)
	router := routing.BuiltIn.Find("greedy").NewRouter(routing.Config{}, nil)
	e := newEncoder(out, &topology.Topology{Names: []string{"a"}}, router)
	e.write(&Record{Event: "crash", To: topology.NoNode})
	e.writeEnd(true)
	if err := out.Flush(); !errors.Is(err, diskFull) {
		t.Errorf("the file reports %v", err)
	}
}
