// Package external finds the outside parts that some tests need. A test skips
// when its part is absent, unless THETANET_REQUIRE_EXTERNAL is set.
package external

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Checkout is the folder of the module under test. It is found before any test can change the working directory.
var Checkout = findCheckout()

func findCheckout() string {
	dir, _ := os.Getwd()
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			break
		}
	}
	return dir
}

// Missing skips a test for want of an outside part, or fails it where every part is required.
func Missing(t testing.TB, reason string) {
	t.Helper()
	if os.Getenv("THETANET_REQUIRE_EXTERNAL") != "" {
		t.Fatal(reason)
	}
	t.Skip(reason)
}

// Program gives the path of an installed program.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, name+" is not installed")
	}
	return path
}

// Data gives the absolute path of a real map or deployment. Their licences keep
// them out of the repository: they lie in THETANET_DATA, or else in shared/data
// beside the checkout.
func Data(t testing.TB, name string) string {
	t.Helper()
	dir := os.Getenv("THETANET_DATA")
	if dir == "" {
		dir = filepath.Join(Checkout, "..", "shared", "data")
	}
	path, err := filepath.Abs(filepath.Join(dir, name))
	if err == nil {
		_, err = os.Stat(path)
	}
	if err != nil {
		Missing(t, "the real data file "+name+" is absent; set THETANET_DATA to its folder")
	}
	return path
}
