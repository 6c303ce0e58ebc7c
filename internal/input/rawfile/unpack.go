package rawfile

import (
	"archive/zip"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/reading"
	"thetanet/internal/input/textenc"
)

// IsZip recognises an archive by its first bytes.
func IsZip(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("PK\x05\x06"))
}

// Archive is a zip file: a workbook, a KMZ, or a wrapper for a file of any other format.
type Archive struct {
	Names   []string // in the archive's order
	Limit   int      // on all the bytes that are unpacked
	members map[string]*zip.File
	used    *uint64 // shared with the archives inside it
}

// OpenArchive lists the members, and unpacks none.
func OpenArchive(data []byte, limit int) (*Archive, error) {
	return (&Archive{Limit: limit, used: new(uint64)}).OpenNested(data)
}

// OpenNested opens an archive that this one held. The two share one limit.
func (a *Archive) OpenNested(data []byte) (*Archive, error) {
	reader, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	// Nothing is written to disk, so no name is insecure.
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, errDamagedZip(err)
	}
	inner := &Archive{Limit: a.Limit, members: map[string]*zip.File{}, used: a.used}
	for _, member := range reader.File {
		name := strings.ReplaceAll(member.Name, `\`, "/")
		// macOS adds a hidden twin of each file.
		base := path.Base(name)
		if strings.HasSuffix(name, "/") || strings.HasPrefix(base, "._") || base == ".DS_Store" {
			continue
		}
		if inner.Has(name) {
			return nil, fmt.Errorf("the archive holds %s twice; make it again", format.Shorten(name))
		}
		inner.members[name] = member
		inner.Names = append(inner.Names, name)
	}
	return inner, nil
}

// Has reports whether the archive holds a member.
func (a *Archive) Has(name string) bool { return a.members[name] != nil }

func errDamagedZip(cause error) error {
	return fmt.Errorf("the zip archive is damaged or cut off (%s); fetch the file again",
		format.Shorten(cause.Error()))
}

// Open reads a member. It can trust the size that a member declares, as the zip reader refuses a byte more.
func (a *Archive) Open(name string) (io.ReadCloser, error) {
	const encrypted = 1
	member := a.members[name]
	if member.Flags&encrypted != 0 {
		return nil, errors.New("the archive needs a password; unpack it first")
	}
	if member.UncompressedSize64 > uint64(a.Limit)-*a.used {
		return nil, TooLarge(a.Limit)
	}
	*a.used += member.UncompressedSize64
	reader, err := member.Open()
	if errors.Is(err, zip.ErrAlgorithm) {
		return nil, errors.New("the archive is compressed with something other than deflate; unpack it first")
	} else if err != nil {
		return nil, errDamagedZip(err)
	}
	return reader, nil
}

// Unpack returns all of a member.
func (a *Archive) Unpack(name string) ([]byte, error) {
	reader, err := a.Open(name)
	if err != nil {
		return nil, err
	}
	defer reader.Close()
	data, err := io.ReadAll(reader)
	if err != nil {
		return nil, errDamagedZip(err)
	}
	return data, nil
}

// Peek returns the first bytes of a member, or nil if they cannot be read. They do not count against the limit.
func (a *Archive) Peek(name string, size int) []byte {
	reader, err := a.members[name].Open()
	if err != nil {
		return nil
	}
	defer reader.Close()
	start := make([]byte, size)
	if _, err := io.ReadFull(reader, start); err != nil {
		return nil
	}
	return start
}

// Load unpacks a member, with the side files of a shapefile.
func (a *Archive) Load(name string) (f File, err error) {
	if f.Data, err = a.Unpack(name); err != nil || !IsShapefile(f.Data) {
		return f, err
	}
	f.Sides = map[string][]byte{}
	for _, other := range a.Names {
		extension := Extension(other)
		if !slices.Contains(sideExtensions, extension) || !strings.EqualFold(stemOf(other), stemOf(name)) {
			continue
		}
		if f.Sides[extension], err = a.Unpack(other); err != nil {
			return f, err
		}
	}
	return f, nil
}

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
