package mapfile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// The limits on input. Each is checked before the memory that it guards is taken.
const (
	MaxBytes      = 1 << 30    // of a file, on disk and decompressed
	MaxNesting    = 64         // of JSON, XML and WKT
	MaxNodes      = 20_000_000 // sensors
	MaxCorners    = 20_000_000 // of all obstacles together
	MaxOSMNodes   = 40_000_000 // in an OpenStreetMap file, used or not
	MaxProperties = 100_000    // of a feature, or columns of a table
	MaxCoordinate = 1e12       // beyond this a number is a code for "no value"
)

// limits holds the limits that tests lower, as reaching them takes gigabytes.
type limits struct{ bytes, nodes, corners, osmNodes int }

var productLimits = limits{bytes: MaxBytes, nodes: MaxNodes, corners: MaxCorners, osmNodes: MaxOSMNodes}

var (
	errNesting    = fmt.Errorf("nested deeper than the limit of %d levels; export the file again", MaxNesting)
	errProperties = fmt.Errorf("more than the limit of %d properties or columns; drop those that are not needed", MaxProperties)
)

func errTooMany(limit int, what string) error {
	return fmt.Errorf("more than the limit of %d %s; export a smaller part", limit, what)
}

func readBounded(path string) ([]byte, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, withoutPath(err)
	case !info.Mode().IsRegular():
		return nil, errors.New("not a regular file")
	case info.Size() > MaxBytes:
		return nil, fmt.Errorf("its %d MiB are over the limit of %d MiB; export a smaller part", info.Size()>>20, MaxBytes>>20)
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

// gunzip passes other data through. It inflates twice, first only to count, so
// that a file over the limit costs no memory and any other is allocated once.
func gunzip(data []byte, limit int) ([]byte, error) {
	if !bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		return data, nil
	}
	size, err := inflate(io.Discard, data, int64(limit)+1)
	if err != nil {
		return nil, fmt.Errorf("the gzip data is damaged or cut off (%w); fetch the file again", err)
	}
	if size > int64(limit) {
		return nil, errTooMany(limit>>20, "MiB once decompressed")
	}
	plain := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	_, err = inflate(plain, data, size)
	return plain.Bytes(), err
}

func inflate(to io.Writer, data []byte, atMost int64) (int64, error) {
	reader, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return 0, err
	}
	return io.Copy(to, io.LimitReader(reader, atMost))
}
