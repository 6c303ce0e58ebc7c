package external

import (
	"io"
	"os/exec"
	"strings"
	"testing"
)

// Dissect gives tshark's view of a capture, with none of the user's preferences: some fields of each frame.
func Dissect(t *testing.T, capture io.Reader, options []string, fields ...string) (frames [][]string) {
	t.Helper()
	arguments := append([]string{"-n", "-r", "-", "-T", "fields"}, options...)
	for _, field := range fields {
		arguments = append(arguments, "-e", field)
	}
	tshark := exec.Command(Program(t, "tshark"), arguments...)
	tshark.Stdin = capture
	tshark.Env = append(tshark.Environ(), "WIRESHARK_CONFIG_DIR="+t.TempDir())
	output, err := tshark.Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(output)) {
		frames = append(frames, strings.Split(strings.TrimSuffix(line, "\n"), "\t"))
	}
	return frames
}
