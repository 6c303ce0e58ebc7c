package mapfile

import (
	"errors"
	"fmt"
	"slices"

	"thetanet/internal/base/format"
	"thetanet/internal/input/rawfile"
	"thetanet/internal/input/reading"
	"thetanet/internal/input/table"
)

func readArchive(outer rawfile.File, c *collector) error {
	a, err := rawfile.OpenArchive(outer.Data, c.limits.bytes)
	switch {
	case err != nil:
		return err
	case table.IsWorkbook(a):
		return readWorkbook(a, c)
	case a.Has("xl/workbook.bin") || a.Has("content.xml"):
		return errors.New("the file is an OpenDocument or a binary workbook; save the sheet as .xlsx or CSV")
	case slices.ContainsFunc(a.Names, func(name string) bool { return rawfile.Extension(name) == ".gdbtable" }):
		return rawfile.Foreign("an Esri file geodatabase", rawfile.ConvertAdvice)
	}
	chosen, err := chooseMembers(a, c, isKMZName(outer.Name) || hasMainDocument(a))
	if err != nil {
		return err
	}
	name := chosen[0]
	if isKMLName(name) || isKMZName(name) {
		return readKMZ(a, chosen, c)
	}
	in, err := a.Load(name)
	if err == nil {
		err = c.read(in)
	}
	return reading.ErrorAt(format.Shorten(name), err)
}

const leftInArchive = "left out <other file> of the archive"

var dataExtensions = []string{".shp", ".kml", ".geojson", ".json", ".osm", ".pbf", ".wkt", ".csv", ".tsv", ".csc"}

// chooseMembers returns the one file to read, or all the documents of a KMZ.
func chooseMembers(a *rawfile.Archive, c *collector, isKMZ bool) ([]string, error) {
	isData := func(name string) bool { return slices.Contains(dataExtensions, rawfile.Extension(name)) }
	candidates := matchingOrAll(a.Names, isData)
	if named := c.TakePartFilter("file", a.Names); named != nil {
		return onlyOne(named, c)
	}
	if err := c.CheckPartFilter("file", candidates); err != nil {
		return nil, err
	}
	if isKMZ {
		candidates = matchingOrAll(candidates, isKMLName) // the rest are attachments
	}
	suits := func(name string) bool { return maySuit(a, name, c.role) }
	chosen := matchingOrAll(candidates, suits)
	if len(chosen) < len(candidates) && !c.hasBothRoles {
		for _, name := range slices.DeleteFunc(slices.Clone(candidates), suits) {
			c.Note(leftInArchive, name)
		}
	}
	return onlyOne(chosen, c)
}

func onlyOne(names []string, c *collector) ([]string, error) {
	isOther := func(name string) bool { return !isKMLName(name) }
	switch {
	case len(names) == 0:
		return nil, fmt.Errorf("the archive is empty; check %s.file", c.Section)
	case len(names) > 1 && slices.ContainsFunc(names, isOther):
		return nil, fmt.Errorf("the archive holds %s; choose one with %s.filter: {file: NAME}",
			reading.List(names), c.Section)
	}
	return names, nil
}

// matchingOrAll returns the names that pass a test, or all if none does.
func matchingOrAll(names []string, passes func(string) bool) []string {
	if kept := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !passes(name) }); len(kept) > 0 {
		return kept
	}
	return names
}

// maySuit is false for a shapefile of points as obstacles, and for one of outlines as nodes.
func maySuit(a *rawfile.Archive, name string, role Role) bool {
	if rawfile.Extension(name) != ".shp" {
		return true
	}
	header := a.Peek(name, shapeHeaderSize)
	return header == nil || holdsPoints(header) == (role == Nodes) // if it is damaged, reading it will say so
}
