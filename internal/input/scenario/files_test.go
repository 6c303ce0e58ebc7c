package scenario

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"thetanet/internal/routing"
)

func TestAMissingFileIsFoundByItsHash(t *testing.T) {
	const right, wrong = "x,y\n0,0\n", "x,y\n1,1\n"
	for name, c := range map[string]struct {
		recorded string
		files    map[string]string
		want     string
	}{
		"the project moved":    {"/gone/site/maps/n.csv", map[string]string{"maps/n.csv": right}, "maps/n.csv"},
		"from Windows":         {`C:\site\maps\n.csv`, map[string]string{"maps/n.csv": right}, "maps/n.csv"},
		"in the run folder":    {"/gone/maps/n.csv", map[string]string{"runs/one/n.csv": right}, "runs/one/n.csv"},
		"past a namesake":      {"/gone/n.csv", map[string]string{"runs/n.csv": wrong, "n.csv": right}, "n.csv"},
		"only a namesake":      {"/gone/n.csv", map[string]string{"n.csv": wrong}, ""},
		"a folder of its name": {"/gone/n.csv", map[string]string{"n.csv/other": right}, ""},
	} {
		t.Run(name, func(t *testing.T) {
			root := t.TempDir()
			const saved = "runs/one/scenario.yaml"
			c.files[saved] = fmt.Sprintf("nodes: {file: '%s', sha256: %x}", c.recorded, sha256.Sum256([]byte(right)))
			for name, text := range c.files {
				path := filepath.Join(root, name)
				if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
					t.Fatal(err)
				}
			}
			s, err := Load(filepath.Join(root, saved), routing.BuiltIn)
			if err != nil {
				t.Fatal(err)
			}
			if c.want == "" {
				wantEqual(t, s.Nodes.File, c.recorded)
				wantWarnings(t, s.Warnings())
				return
			}
			wantEqual(t, s.Nodes.File, filepath.Join(root, c.want))
			wantWarnings(t, s.Warnings(), "scenario.yaml:1: nodes.file: *is missing, so "+s.Nodes.File+" is read")
		})
	}
}
