package loader

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/scenario"
)

// Starter writes a commented scenario for a map and, unless nodesPath is empty, a
// file of sensors. Its paths are relative to scenarioDir. It loads the scenario to
// make sure of it; if that fails over something that a key can mend, the text
// comes back beside the error, as a draft to edit. Each guess that it made is put in words.
func Starter(mapPath, nodesPath, scenarioDir string) (yamlText string, guesses []string, err error) {
	dir, err := filepath.Abs(scenarioDir)
	if err != nil {
		return "", nil, err
	}
	p, err := makePlan(mapPath, nodesPath)
	if err != nil {
		return "", nil, err
	}
	err = p.try(dir)
	if doubtful, ok := errors.AsType[doubt](err); ok {
		p.coordinates = doubtful.likely
		err = p.try(dir)
	}
	if err == nil && p.chooseIndoors() {
		err = p.try(dir)
	}
	return p.yaml(dir), p.guesses(), err
}

// guesses words each setting that is on though the files do not call for it, with its alternative.
func (p *plan) guesses() (all []string) {
	if p.coordinates != "" {
		all = append(all, "coordinates: "+p.coordinates+", from the values alone; it may be degrees or metres")
	}
	switch p.as {
	case "walkable":
		all = append(all, "obstacles.as: walkable, as the one polygon looks like a floor; for a building, set solid")
	case "outlines":
		all = append(all, "obstacles.as: outlines, as the polygons look like the rooms of an indoor plan; "+
			"for buildings, set solid, and nodes.inside: move")
	}
	if p.movesSensors {
		all = append(all, "nodes.inside: move, as most sensors are marked inside what look like separate buildings; "+
			"for the rooms of an indoor plan, set obstacles.as: outlines")
	}
	addFilter := func(section string, f filterHint) {
		if f.on {
			all = append(all, fmt.Sprintf("%s.filter: {%s: %s}, which leaves out the rest of the file",
				section, quote(f.key), quote(f.value)))
		}
	}
	addFilter("obstacles", p.mapFilter)
	addFilter("nodes", p.nodesFilter)
	return all
}

// try loads the plan as the user's next command will.
func (p *plan) try(dir string) error {
	s, err := scenario.Parse([]byte(p.yaml(dir)), "scenario.yaml", dir)
	if err == nil {
		p.loaded, err = Load(s)
	}
	return err
}

// page lays out YAML with its comments in one column.
type page struct{ strings.Builder }

func (p *page) line(setting, comment string) {
	if comment != "" {
		setting = fmt.Sprintf("%-34s # %s", setting, format.Printable(comment))
	}
	p.WriteString(setting + "\n")
}

// option writes a setting, commented out unless it is on.
func (p *page) option(on bool, setting, comment string) {
	if key := strings.TrimLeft(setting, " "); !on {
		setting = setting[:len(setting)-len(key)] + "# " + key
	}
	p.line(setting, comment)
}

// filter writes a choice of features, if there is one to offer.
func (p *page) filter(f filterHint) {
	if f.key != "" {
		p.option(f.on, fmt.Sprintf("  filter: {%s: %s}", quote(f.key), quote(f.value)), f.comment)
	}
}

// quote gives a YAML string, whose escapes include all of Go's.
func quote(text string) string { return strconv.Quote(text) }

// relative keeps the absolute path where there is no relative one, as across drives.
func relative(path, dir string) string {
	if short, err := filepath.Rel(dir, path); err == nil {
		path = short
	}
	return quote(filepath.ToSlash(path))
}

func (p *plan) yaml(dir string) string {
	var out page
	out.line("# `simd plan` finds the relays that this scenario needs. `simd run` simulates it as it is.", "")
	out.line("# Lengths are metres. Positions are in the files' own coordinates.", "")
	out.line("version: "+strconv.Itoa(scenario.Version), "")
	name, _, _ := strings.Cut(filepath.Base(cmp.Or(p.mapPath, p.nodesPath)), ".")
	out.line("name: "+quote(cmp.Or(format.Printable(strings.TrimSpace(name)), "map")), "the results go to plans/NAME and runs/NAME")
	out.line("seed: 1", "")
	if p.coordinates != "" {
		out.line("coordinates: "+p.coordinates, "a guess from the values, as the file does not say: degrees or metres")
	} else {
		out.option(false, "coordinates: metres", "or degrees, should the files be misread")
	}
	if area := p.extent(); !area.IsEmpty() {
		out.option(false, "area: "+area.String(), "west, south, east, north; shrink it to crop")
	}
	p.writeObstacles(&out, dir)
	p.writeNodes(&out, dir)
	writeChoices(&out)
	return out.String()
}

// writeChoices only offers: a default that is written out would defeat the keys that change it.
func writeChoices(out *page) {
	out.line("\nradio:", "")
	out.option(false, "  preset: cc2420", "real hardware, with loss and energy; else the radio is ideal")
	out.line("\ntopology:", "")
	out.option(false, "  range: 50", "the longest link of a plan; else the radio says")
	out.line("\ntraffic:", "")
	out.option(false, "  sink: ID", "every sensor reports to it; else any two exchange messages")
	out.option(false, "  interval: 5m", "")
	out.line("\nplan:", "")
	out.option(false, "  detour: 0", "only connects, with the fewest relays; the default, 2, keeps ways short")
	out.option(false, "  survive: 1", "no single death parts the others")
	out.line("\nrouting:", "")
	out.option(false, "  algorithm: waypoint", "or shortest, greedy and others; the default is competitive-face")
}

func (p *plan) writeObstacles(out *page, dir string) {
	if p.mapFile == nil {
		return
	}
	out.line("\nobstacles:", "")
	out.line("  file: "+relative(p.mapPath, dir), fmt.Sprintf("%s; outlines: %d", p.mapFile.Format, len(p.mapFile.Outlines)))
	switch p.as {
	case "walkable":
		out.line("  as: walkable", "the polygon is the floor, and its holes are the obstacles; or solid")
	case "outlines":
		out.line("  as: outlines", "an indoor plan: rooms are thin walls with space inside; or solid")
	default:
		out.option(false, "  as: outlines", "for an indoor plan; walkable if the polygons are the free space")
	}
	out.filter(p.mapFilter)
	if p.mapFile.Barriers > 0 {
		out.option(false, "  barriers: true", fmt.Sprintf("adds the free-standing walls: %d", p.mapFile.Barriers))
	}
	if p.loaded != nil && !p.loaded.Frame.Degrees && p.mapFile.CRS.Name == "" {
		out.option(false, "  units: mm", "if the file is not in metres")
	}
	out.option(false, "  corners: none", "without a plan, a run puts a relay at every corner")
}

func (p *plan) writeNodes(out *page, dir string) {
	out.line("\nnodes:", "")
	if p.nodesPath == "" {
		const obstaclesPerSensor, fewest, most = 4, 50, 1000
		count := min(max(len(p.mapFile.Outlines)/obstaclesPerSensor, fewest), most)
		out.line(fmt.Sprintf("  random: {count: %d}", count), "drawn from the map's free space")
		out.option(false, "  file: sensors.csv", "your own, with the columns id,x,y or id,lon,lat")
		return
	}
	if p.nodesFile == nil {
		out.line("  file: "+relative(p.nodesPath, dir), "")
	} else {
		out.line("  file: "+relative(p.nodesPath, dir), fmt.Sprintf("%s; positions: %d", p.nodesFile.Format, len(p.nodesFile.Nodes)))
	}
	out.filter(p.nodesFilter)
	if p.nodesFile == nil || p.nodesFile.Format == "table" || p.nodesFile.Format == "workbook" {
		out.option(false, "  columns: {id: 1, x: 2, y: 3}", "by number or by name, should the wrong ones be taken")
	}
	if p.mapFile != nil {
		out.option(p.movesSensors, "  inside: move", "keeps a sensor that is marked inside a building, by its nearest wall")
	}
	out.option(false, "  random: {count: 100}", "more sensors, drawn from the free space")
}
