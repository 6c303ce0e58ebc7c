// Package rawfile owns an input file's bytes: reading them within a limit, with the side files of a shapefile,
// hashing them, and undoing compression. It knows nothing of what they mean.
package rawfile

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// MaxBytes limits a file, both on disk and decompressed.
const MaxBytes = 1 << 30

// File is a file's bytes, with those of a shapefile's side files by extension.
type File struct {
	Name  string
	Data  []byte
	Sides map[string][]byte
}

// sideExtensions are those of the side files that are read, in the order of the hash.
var sideExtensions = []string{".shx", ".dbf", ".prj", ".cpg"}

// IsShapefile recognises the main file of a shapefile by its first bytes.
func IsShapefile(data []byte) bool { return bytes.HasPrefix(data, []byte("\x00\x00\x27\x0a")) }

// Hash loads a file and returns its SHA256.
func Hash(path string) (string, error) {
	f, err := Load(path)
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	return f.SHA256(), nil
}

// SHA256 covers the side files. It is the plain SHA-256 of a file that has none.
func (f File) SHA256() string {
	sum := sha256.New()
	sum.Write(f.Data)
	for _, extension := range sideExtensions {
		if side, found := f.Sides[extension]; found {
			fmt.Fprintf(sum, "%s %d\n", extension, len(side))
			sum.Write(side)
		}
	}
	return hex.EncodeToString(sum.Sum(nil))
}

// Load reads a file. Its errors leave out the path.
func Load(path string) (f File, err error) {
	f.Name = path
	if f.Data, err = readBounded(path, MaxBytes); err != nil {
		return f, err
	}
	if slices.Contains(sideExtensions, Extension(path)) && findSide(path, ".shp") != "" {
		return f, errors.New("this is a side file of a shapefile, so name the .shp beside it")
	}
	if !IsShapefile(f.Data) {
		return f, nil
	}
	f.Sides = map[string][]byte{}
	room := MaxBytes - len(f.Data)
	for _, extension := range sideExtensions {
		side := findSide(path, extension)
		if side == "" {
			continue
		}
		if f.Sides[extension], err = readBounded(side, room); err != nil {
			return f, fmt.Errorf("%s: %w", filepath.Base(side), err)
		}
		room -= len(f.Sides[extension])
	}
	return f, nil
}

// Extension returns that of a file name, in lower case.
func Extension(name string) string { return strings.ToLower(filepath.Ext(name)) }

func stemOf(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }

// findSide returns the file beside path that differs in its extension, or "". Files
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
		return nil, errors.Unwrap(err) // without the path
	case !info.Mode().IsRegular():
		return nil, errors.New("not a regular file")
	case info.Size() > int64(room):
		return nil, fmt.Errorf("its %d MiB take the input over the limit of %d MiB; export a smaller part",
			info.Size()>>20, MaxBytes>>20)
	}
	data, err := os.ReadFile(path)
	return data, errors.Unwrap(err)
}
