package sweep

import (
	"path/filepath"
	"testing"
)

func TestShardsOfTwoBuildsAreNoticed(t *testing.T) {
	dir, p := t.TempDir(), planOf(small)
	f := must(execute(t, p, dir, Options{Build: "1.0", Shard: Shard{0, 2}})).Folder
	want(t, "warnings for the same build", len(f.OtherBuilds(Shard{}, "1.0")), 0)
	want(t, "warnings for a shard with no runs", len(f.OtherBuilds(Shard{1, 2}, "2.0")), 0)
	wantIn(t, f.OtherBuilds(Shard{}, "2.0"), "this is simd 2.0, and it reuses 3 runs by simd 1.0")
	want(t, "warnings of a mix", len(f.MixedBuilds()), 0)

	must(execute(t, p, dir, Options{Build: "2.0", Shard: Shard{1, 2}}))
	wantIn(t, f.MixedBuilds(), "3 runs by simd 1.0, 3 runs by simd 2.0")
}

func TestProgramsAreToldApartByTheirBytes(t *testing.T) {
	buildOf := func(bytes string) string {
		program := filepath.Join(t.TempDir(), "simd")
		write(t, bytes, program)
		return BuildOf("1.0", program)
	}
	want(t, "a program", buildOf("abc"), "1.0 (build ba7816bf8f01)")
	want(t, "another is the same", buildOf("abd") == buildOf("abc"), false)
}
