package mapfile

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"path"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/rawfile"
)

func isZip(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("PK\x05\x06"))
}

// archive is a zip file: a workbook, a KMZ, or a wrapping for a file of any other format.
type archive struct {
	members map[string]*zip.File
	names   []string // in the archive's order
	limit   int
	room    uint64 // what may still be unpacked
}

func openArchive(data []byte, limit int) (*archive, error) {
	reader, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	// Nothing is written to disk, so no name is insecure.
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, errDamagedZip(err)
	}
	a := &archive{members: map[string]*zip.File{}, limit: limit, room: uint64(limit)}
	for _, member := range reader.File {
		name := strings.ReplaceAll(member.Name, `\`, "/")
		// macOS adds a hidden twin of each file.
		if strings.HasSuffix(name, "/") || strings.HasPrefix(path.Base(name), "._") || path.Base(name) == ".DS_Store" {
			continue
		}
		if a.members[name] != nil {
			return nil, fmt.Errorf("the archive holds %s twice; make it again", format.Shorten(name))
		}
		a.members[name], a.names = member, append(a.names, name)
	}
	return a, nil
}

func errDamagedZip(cause error) error {
	return fmt.Errorf("the zip archive is damaged or cut off (%s); fetch the file again", format.Shorten(cause.Error()))
}

// open can trust the size that a member declares, as the zip reader refuses a byte more.
func (a *archive) open(name string) (io.ReadCloser, error) {
	const encrypted = 1
	member := a.members[name]
	if member.Flags&encrypted != 0 {
		return nil, errors.New("the archive needs a password; unpack it first")
	}
	if member.UncompressedSize64 > a.room {
		return nil, errUnpackedSize(a.limit)
	}
	a.room -= member.UncompressedSize64
	reader, err := member.Open()
	if errors.Is(err, zip.ErrAlgorithm) {
		return nil, errors.New("the archive is compressed with something other than deflate; unpack it first")
	} else if err != nil {
		return nil, errDamagedZip(err)
	}
	return reader, nil
}

func (a *archive) unpack(name string) ([]byte, error) {
	reader, err := a.open(name)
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

func readArchive(outer rawfile.File, c *collector) error {
	a, err := openArchive(outer.Data, c.limits.bytes)
	switch {
	case err != nil:
		return err
	case a.isWorkbook():
		return readWorkbook(a, c)
	case a.members["xl/workbook.bin"] != nil || a.members["content.xml"] != nil:
		return errors.New("the file is an OpenDocument or a binary workbook; save the sheet as .xlsx or CSV")
	case slices.ContainsFunc(a.names, func(name string) bool { return rawfile.Extension(name) == ".gdbtable" }):
		return errForeign("an Esri file geodatabase", convertAdvice)
	}
	chosen, err := a.choose(c, isKMZName(outer.Name) || a.hasMainDocument())
	if err != nil {
		return err
	}
	name := chosen[0]
	if isKMLName(name) || isKMZName(name) {
		return readKMZ(a, chosen, c)
	}
	in, err := a.inputOf(name)
	if err == nil {
		err = c.read(in)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", format.Shorten(name), err)
	}
	return nil
}

var (
	leftInArchive  = oddity{"other file", "left out %s of the archive"}
	dataExtensions = []string{".shp", ".kml", ".geojson", ".json", ".osm", ".pbf", ".wkt", ".csv", ".tsv", ".csc"}
)

// choose gives the one file to read, or all the documents of a KMZ.
func (a *archive) choose(c *collector, isKMZ bool) ([]string, error) {
	candidates := narrowed(a.names, func(name string) bool { return slices.Contains(dataExtensions, rawfile.Extension(name)) })
	if named := c.takePartFilter("file", a.names); named != nil {
		return onlyOne(named, c)
	}
	if err := c.checkPartFilter("file", candidates); err != nil {
		return nil, err
	}
	if isKMZ {
		candidates = narrowed(candidates, isKMLName) // the rest are attachments
	}
	var unsuited []string
	chosen := narrowed(candidates, func(name string) bool {
		suits := a.maySuit(name, c.Role)
		if !suits {
			unsuited = append(unsuited, name)
		}
		return suits
	})
	if len(chosen) < len(candidates) && !c.BothRoles {
		for _, name := range unsuited {
			c.note(leftInArchive, name)
		}
	}
	return onlyOne(chosen, c)
}

func onlyOne(names []string, c *collector) ([]string, error) {
	isOther := func(name string) bool { return !isKMLName(name) }
	switch {
	case len(names) == 0:
		return nil, fmt.Errorf("the archive is empty; check %s.file", c.section())
	case len(names) > 1 && slices.ContainsFunc(names, isOther):
		return nil, fmt.Errorf("the archive holds %s; choose one with %s.filter: {file: NAME}", listed(names), c.section())
	}
	return names, nil
}

// narrowed gives the names that pass a test, or all if none does.
func narrowed(names []string, passes func(string) bool) []string {
	if kept := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !passes(name) }); len(kept) > 0 {
		return kept
	}
	return names
}

// maySuit is false for a shapefile of points as obstacles, and for one of outlines as nodes.
func (a *archive) maySuit(name string, role Role) bool {
	if rawfile.Extension(name) != ".shp" {
		return true
	}
	reader, err := a.members[name].Open()
	if err != nil {
		return true // reading it will say what is wrong
	}
	defer reader.Close()
	header := make([]byte, shapeHeaderSize)
	_, err = io.ReadFull(reader, header)
	return err != nil || holdsPoints(header) == (role == Nodes)
}

func (a *archive) inputOf(name string) (in rawfile.File, err error) {
	if in.Data, err = a.unpack(name); err != nil || !rawfile.IsShapefile(in.Data) {
		return in, err
	}
	in.Sides = map[string][]byte{}
	for _, other := range a.names {
		extension := rawfile.Extension(other)
		if !slices.Contains(rawfile.SideExtensions, extension) || !strings.EqualFold(rawfile.Stem(other), rawfile.Stem(name)) {
			continue
		}
		if in.Sides[extension], err = a.unpack(other); err != nil {
			return in, err
		}
	}
	return in, nil
}

// takePartFilter lets one property of the filter choose among an archive's files or a
// workbook's sheets. If it names none, it gives nil and stays a filter of features.
func (c *collector) takePartFilter(key string, parts []string) (named []string) {
	for _, part := range parts {
		if isAmong(part, c.Filter[key]) || isAmong(path.Base(part), c.Filter[key]) {
			named = append(named, part)
		}
	}
	if named != nil {
		c.Filter = maps.Clone(c.Filter)
		delete(c.Filter, key)
	}
	return named
}

// checkPartFilter refuses a filter that was to choose among parts, and has named none.
func (c *collector) checkPartFilter(key string, parts []string) error {
	if wanted := c.Filter[key]; wanted != nil && len(parts) > 1 {
		return fmt.Errorf("no %s is named %s; choose among %s with %s.filter", key, listed(wanted), listed(parts), c.section())
	}
	return nil
}
