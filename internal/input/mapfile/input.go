package mapfile

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// input is a file's bytes, with those of a shapefile's side files by extension.
type input struct {
	data  []byte
	sides map[string][]byte
	isKMZ bool // by its name, as its content may be that of any archive
}

// sideExtensions are those of the side files that are read, in the order of the hash.
var sideExtensions = []string{".shx", ".dbf", ".prj", ".cpg"}

// Hash gives what Read gives as File.SHA256, without parsing the file.
func Hash(path string) (string, error) {
	in, err := load(path)
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	return in.hash(), nil
}

// hash is the plain SHA-256 of a file that has no side files.
func (in input) hash() string {
	sum := sha256.New()
	sum.Write(in.data)
	for _, extension := range sideExtensions {
		if side, found := in.sides[extension]; found {
			fmt.Fprintf(sum, "%s %d\n", extension, len(side))
			sum.Write(side)
		}
	}
	return hex.EncodeToString(sum.Sum(nil))
}

func load(path string) (in input, err error) {
	if in.data, err = readBounded(path, MaxBytes); err != nil {
		return in, err
	}
	if slices.Contains(sideExtensions, extensionOf(path)) && findSide(path, ".shp") != "" {
		return in, errors.New("this is a side file of a shapefile, so name the .shp beside it")
	}
	in.isKMZ = isKMZName(path)
	if !isShapefile(in.data) {
		return in, nil
	}
	in.sides = map[string][]byte{}
	room := MaxBytes - len(in.data)
	for _, extension := range sideExtensions {
		side := findSide(path, extension)
		if side == "" {
			continue
		}
		if in.sides[extension], err = readBounded(side, room); err != nil {
			return in, fmt.Errorf("%s: %w", filepath.Base(side), err)
		}
		room -= len(in.sides[extension])
	}
	return in, nil
}

func extensionOf(name string) string { return strings.ToLower(filepath.Ext(name)) }

func stemOf(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }

// findSide gives the file beside path that differs in its extension, or "". Files
// made on Windows may differ in case too.
func findSide(path, extension string) string {
	wanted := stemOf(path) + extension
	if _, err := os.Lstat(wanted); err == nil {
		return wanted
	}
	entries, _ := os.ReadDir(filepath.Dir(path)) // a folder that cannot be listed offers no other spelling
	for _, entry := range entries {
		if strings.EqualFold(entry.Name(), filepath.Base(wanted)) {
			return filepath.Join(filepath.Dir(path), entry.Name())
		}
	}
	return ""
}

// readBounded reads a file that fits the room that is left within the limit.
func readBounded(path string, room int) ([]byte, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, withoutPath(err)
	case !info.Mode().IsRegular():
		return nil, errors.New("not a regular file")
	case info.Size() > int64(room):
		return nil, fmt.Errorf("its %d MiB take the input over the limit of %d MiB; export a smaller part",
			info.Size()>>20, MaxBytes>>20)
	}
	data, err := os.ReadFile(path)
	return data, withoutPath(err)
}

func withoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}
