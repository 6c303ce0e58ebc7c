package planner

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/base/wholefile"
	"thetanet/internal/view/export"
)

// write writes the list as a table, and as a layer for a phone's map.
func (l installList) write(dir string) error {
	var text []byte
	for _, row := range slices.Concat([][]string{l.header}, l.rows) {
		text = fmt.Appendln(text, strings.Join(lists.Map(row, format.IDCell), ","))
	}
	return cmp.Or(
		wholefile.Put(filepath.Join(dir, InstallFile), text, 0o666),
		l.kml().Write(filepath.Join(dir, InstallLayerFile)),
	)
}

func (l installList) kml() export.KML {
	k := export.KML{Name: "install", Description: "The equipment to install, on WGS 84.", Columns: l.header}
	place := l.scene.ToDegrees
	if place == nil {
		place = l.scene.Frame.ToInput
		k.Name += " (not georeferenced)"
		k.Description = "This file is not georeferenced. Its coordinates are the x and y of " + InstallFile +
			", and not longitude and latitude, so a globe shows them in the wrong place."
	}
	for i, bought := range l.items {
		placemark := export.Placemark{
			Name: bought.ID, At: place(bought.At), IsLarge: bought.kind == kindGateway, Cells: l.rows[i],
		}
		placemark.At.X, placemark.At.Y = roundCoordinate(placemark.At.X), roundCoordinate(placemark.At.Y)
		switch {
		case !slices.Contains(l.header, "z"):
		case l.scene.ToDegrees == nil:
			placemark.Height = new(l.scene.Frame.HeightToInput(bought.Z))
		default:
			placemark.Height = new(bought.Z)
		}
		k.Placemarks = append(k.Placemarks, placemark)
	}
	return k
}
