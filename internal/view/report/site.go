package report

import (
	"maps"
	"slices"
	"strconv"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/plane"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/topology"
	"thetanet/internal/topology/structure"
	"thetanet/internal/view/layout"
)

// site is what the page needs of a 3D site. Its columns run parallel to those of the nodes.
type site struct {
	Heights []float64 `json:"heights"`
	Indoors []int     `json:"indoors,omitempty"`
	OnRoofs []int     `json:"onRoofs,omitempty"`
	// The rest is left out without floors.
	NodeFloors []int   `json:"nodeFloors,omitempty"`
	Floors     []floor `json:"floors,omitempty"`
}

// floor counts the nodes of the whole network, even if the page is cropped.
type floor struct {
	Number    int `json:"number"`
	Sensors   int `json:"sensors"`
	NewRelays int `json:"newRelays"`
}

// keepOut is where a plan may put no relay.
type keepOut struct {
	// Areas holds the rings of each polygon, or its lines.
	Areas  [][]outline `json:"areas"`
	Buffer float64     `json:"buffer"`
}

// readSite comes before the marks are renumbered for the page.
func (r *mapReader) readSite() {
	if !r.nodes.HasHeights {
		return
	}
	s := &site{}
	r.data.Site = s
	if r.nodes.HasFloors {
		s.Floors = r.countFloors()
	}
	model, grid := r.readStructure()
	for i, node := range r.nodes.List {
		if r.presence[i] == absent {
			continue
		}
		switch at := (structure.Place{Point: grid.Snap(node.At), Z: node.Z}); {
		case model == nil || !grid.Holds(node.At):
		case model.IsIndoors(at):
			s.Indoors = append(s.Indoors, len(s.Heights))
		case model.IsOnRoof(at):
			s.OnRoofs = append(s.OnRoofs, len(s.Heights))
		}
		s.Heights = append(s.Heights, node.Z)
		if r.nodes.HasFloors {
			s.NodeFloors = append(s.NodeFloors, node.Floor)
		}
	}
}

// readStructure returns nil for a damaged folder, which other checks report.
func (r *mapReader) readStructure() (*structure.Model, topology.Grid) {
	grid := topology.GridAt(r.summary.Origin, r.data.Step)
	if r.network.Structure == nil && r.network.WallsErr == nil && r.summary.Site != nil {
		r.network.Structure, r.network.WallsErr = runfolder.ReadStructure(r.dir, grid, r.summary.Site)
	}
	return r.network.Structure, grid
}

// countFloors does not rely on the summary, which a run that was killed lacks.
func (r *mapReader) countFloors() []floor {
	floors := map[int]*floor{}
	at := func(number int) *floor {
		if floors[number] == nil {
			floors[number] = &floor{Number: number}
		}
		return floors[number]
	}
	for _, o := range r.network.Outlines {
		if o.Ring == nil {
			continue
		}
		for _, number := range o.Ring.Floors {
			at(number)
		}
	}
	for _, node := range r.nodes.List {
		counts := at(node.Floor)
		if node.Kind == topology.Sensor {
			counts.Sensors++
		}
	}
	for _, relay := range r.data.Marks.NewRelays {
		at(r.nodes.List[relay].Floor).NewRelays++
	}
	return lists.Map(slices.Sorted(maps.Keys(floors)), func(number int) floor { return *floors[number] })
}

// floorsOf lists the floors on which an outline stands, and those from which it is seen as a roof below.
func (r *mapReader) floorsOf(o layout.Outline) (standing, above []int) {
	if r.data.Site == nil {
		return nil, nil
	}
	storeys := r.summary.Site.Storeys()
	for _, f := range r.data.Site.Floors {
		if o.StandsOn(f.Number, storeys) {
			standing = append(standing, f.Number)
		} else if o.Solid && o.Ring.Floors == nil && o.Ring.Bottom < storeys.Level(f.Number) {
			above = append(above, f.Number)
		}
	}
	return standing, above
}

// readKeepOut leaves out the areas that are far from every node.
func (r *mapReader) readKeepOut() {
	if r.plan == nil || len(r.plan.KeepOut) == 0 || len(r.nodes.List) == 0 {
		return
	}
	box := plane.BoxOf(lists.Map(r.nodes.List, func(node layout.Node) scene.XY { return node.At })...)
	width, height := box.Max.X-box.Min.X, box.Max.Y-box.Min.Y
	reach := 2*max(width, height) + r.plan.KeepOutBuffer
	near := plane.Around(scene.XY{X: box.Min.X + width/2, Y: box.Min.Y + height/2}, reach, reach)
	shown, encoder := &keepOut{Buffer: r.plan.KeepOutBuffer}, deltaEncoder{step: r.data.Step}
	corners, leftOut := 0, 0
	for _, area := range r.plan.KeepOut {
		switch all := slices.Concat(area.Rings...); {
		case len(all) == 0 || !near.Meets(plane.BoxOf(all...)):
		case corners+len(all) > r.budget.corners:
			leftOut++
		default:
			corners += len(all)
			shown.Areas = append(shown.Areas, lists.Map(area.Rings, func(ring []scene.XY) outline {
				return outline{Solid: area.Shape != scene.Thin, Corners: encoder.append([]int64{}, ring...)}
			}))
		}
	}
	if leftOut > 0 {
		r.omit("The page omits %s of the areas where no relay may stand.", leftOut)
	}
	if shown.Areas != nil {
		r.data.KeepOut = shown
	}
}

// placeCells gives the floor and the height above the ground of an id's node.
func (d *builder) placeCells(id string) (floor, height string) {
	node := d.find(id)
	if node < 0 || !d.nodes.HasHeights {
		return EmptyCell, EmptyCell
	}
	floor = EmptyCell
	if d.nodes.HasFloors {
		floor = strconv.Itoa(d.nodes.List[node].Floor)
	}
	return floor, format.Number(d.nodes.List[node].Z) + " m"
}
