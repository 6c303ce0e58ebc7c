package rawfile

import (
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"fmt"
	"io"
	"regexp"

	"thetanet/internal/input/reading"
	"thetanet/internal/input/textenc"
)

var bzip2Start = regexp.MustCompile(`^BZh[1-9](1AY&SY|\x17rE8P)`)

// Decompress undoes gzip or bzip2, and passes other data through. It unpacks twice,
// first only to count, so that a file over the limit costs no memory and any other
// is allocated once.
func Decompress(data []byte, limit int) ([]byte, error) {
	name, open := "gzip", func(packed io.Reader) (io.Reader, error) { return gzip.NewReader(packed) }
	if bzip2Start.Match(textenc.Head(data)) {
		name, open = "bzip2", func(packed io.Reader) (io.Reader, error) { return bzip2.NewReader(packed), nil }
	} else if !bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		return data, nil
	}
	unpack := func(to io.Writer, atMost int64) (int64, error) {
		reader, err := open(bytes.NewReader(data))
		if err != nil {
			return 0, err
		}
		return io.Copy(to, io.LimitReader(reader, atMost))
	}
	size, err := unpack(io.Discard, int64(limit)+1)
	if err != nil {
		return nil, fmt.Errorf("the %s data is damaged or cut off (%w); fetch the file again", name, err)
	}
	if size > int64(limit) {
		return nil, TooLarge(limit)
	}
	plain := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	_, err = unpack(plain, size)
	return plain.Bytes(), err
}

// TooLarge is the error for data that unpacks to more than a limit.
func TooLarge(limit int) error { return reading.TooMany(limit>>20, "MiB once decompressed") }
