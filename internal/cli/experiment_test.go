package cli

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"thetanet/internal/study/experiment"
)

// No router of ours breaks a proof, so no script can show this.
func TestABreachFailsTheExperimentAndKeepsItsFolder(t *testing.T) {
	dir := t.TempDir()
	err := runExperiment(newConsole(), experiment.ThetaStuckName, dir, func() (*experiment.Result, error) {
		result, err := experiment.ThetaStuck()
		if err == nil {
			result.Breaches = []string{"the path changed"}
		}
		return result, err
	})
	if !errors.As(err, new(failure)) || !strings.Contains(err.Error(), "the path changed") {
		t.Errorf("got %v, want a failure that reports the violation", err)
	}
	if _, err := os.Stat(filepath.Join(dir, experiment.TableFile)); err != nil {
		t.Error(err)
	}
}
