package journey_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"thetanet/internal/record/journey"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/testkit/testrun"
)

func TestScanningAheadGivesWhatScanningDoes(t *testing.T) {
	dir := testrun.Make(t, "nodes: {grid: {columns: 20, rows: 20, spacing: 10}}\ntraffic: {messages: 1500}\noutput: {report: false}")
	path := filepath.Join(dir, runfolder.JourneysFile)
	whole, err := os.ReadFile(path)
	testrun.Check(t, err)
	log, err := journey.Open(dir)
	testrun.Check(t, err)

	type scanner func(wanted func([]byte) bool, visit func(*journey.Entry) error) error
	collect := func(scan scanner, most int) (entries []journey.Entry, ending string) {
		err := scan(func(id []byte) bool { return id[0] > '7' }, func(e *journey.Entry) error {
			if len(entries) == most {
				return errors.New("enough")
			}
			entries = append(entries, *e)
			return nil
		})
		return entries, fmt.Sprint(err)
	}
	lastLine := len(`{"event":"end","interrupted":false}` + "\n")
	for _, size := range []int{len(whole), len(whole) - lastLine, len(whole) / 2} {
		testrun.Check(t, os.WriteFile(path, whole[:size], 0o666))
		for _, most := range []int{3, len(whole)} {
			want, wantEnding := collect(log.Scan, most)
			got, ending := collect(log.ScanAhead, most)
			if len(want) == 0 || !reflect.DeepEqual(got, want) || ending != wantEnding {
				t.Errorf("%d bytes: %d entries and %s, want %d and %s", size, len(got), ending, len(want), wantEnding)
			}
		}
	}
}
