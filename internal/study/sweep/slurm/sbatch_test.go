package slurm

import (
	"fmt"
	"strings"
	"testing"
)

func TestBundledLettersAreReadAsSbatchReadsThem(t *testing.T) {
	for arguments, jobs := range map[string]string{
		"-Qt30":         "[-t30] [-t30] 0",
		"-vQt30 -HW":    "[-v -t30 -H] [-v -t30 -H -W] 0",
		"-Wdafterok:7":  "[-dafterok:7] [-W] 0",
		"-sa0-3%2":      "[-s] [-s] 4%2",
		"-OMa,b":        "[-O -Ma,b] [-O] 0",
		"-JQuiet -pWh":  "[-JQuiet -pWh] [-JQuiet -pWh] 0",
		"-Qk --mem=-Qh": "[-k --mem=-Qh] [-k --mem=-Qh] 0",
	} {
		sorted, err := sortOptions(strings.Fields(arguments))
		got := fmt.Sprintf("%v %v %d%s", sorted.array, sorted.merge, sorted.shards, sorted.throttle)
		if err != nil || got != jobs {
			t.Errorf("%s: got %s and %v, want %s", arguments, got, err, jobs)
		}
	}
	for argument, cause := range map[string]string{
		"-vV": "would not queue", "-Qh": "would not queue", "-Qt": "-t needs its value", "-p": "-p needs its value",
		"-Q -t30": "its own --sbatch", "-Q-wrap=x": "its own --sbatch", "-": "expected one option",
	} {
		if _, err := sortOptions([]string{argument}); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v, want %q", argument, err, cause)
		}
	}
}
