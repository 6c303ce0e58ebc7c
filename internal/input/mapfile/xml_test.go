package mapfile

import (
	"strings"
	"testing"

	"thetanet/internal/input/coordsys"
)

const sumoTown = `<!-- <osm> --><additional><location netOffset="0,0"/>
<poly id="1" type="building.yes" shape="0,0 4,0 0,3 0,0"><param key="loss" value="6"/></poly>
<poly id="2" type="man_made.pier" fill="0" shape="0,0 1,1"/>
<poly id="3" type="historic.building" fill="1" shape="0,0 4,0 0,3"/>
<poi id="lamp" x="5" y="6"/><poi id="stop" lane="e1" pos="4"/></additional>`

var sumoExamples = []example{
	{name: "buildings only", text: sumoTown, options: Options{Property: "loss"}, want: triangle + "6", kind: coordsys.Planar, warnings: says("2 polygons of a type other than building")},
	{name: "filter", text: sumoTown, options: Options{Filter: Filter{"type": {"man_made", "historic.building"}}}, want: "<0 0,1 1> " + triangle},
	{name: "Veins", text: `<shapes><poly id="a" type="building" shape="0,0,2 4,0,2 0,3,2"/></shapes>`, want: triangle,
		warnings: says("closed 1 building with an open shape", "z is ignored")},
	{name: "open and unfilled", text: `<shapes><poly id="a" type="building" fill="0" shape="0,0 4,0 0,3"/></shapes>`,
		want: "<0 0,4 0,0 3>"},
	{name: "closed and unfilled", text: `<shapes><poly id="a" type="building" fill="0" shape="0,0 4,0 0,3 0,0"/></shapes>`,
		want: triangle},
	{name: "bad offset", text: `<shapes><location netOffset="east" projParameter="+proj=utm +zone=32"/></shapes>`,
		refusal: says("netOffset", "not a pair of numbers")},
	{name: "degrees", text: `<shapes><poly id="a" type="building" geo="1" shape="0,0 4,0 0,3 0,0"/></shapes>`,
		want: triangle, kind: coordsys.Degrees},
	{name: "points in degrees", text: `<shapes><poi id="a" lon="5" lat="6"/></shapes>`, options: Options{Role: Nodes},
		want: "a(5 6)", kind: coordsys.Degrees},
	{name: "points of interest", text: sumoTown, options: Options{Role: Nodes}, want: "lamp(5 6)", warnings: says("poi stop")},
	{name: "no buildings", text: `<shapes><poly id="a" type="water" shape="0,0 4,0 0,3"/></shapes>`, refusal: says("its types are water", "obstacles.filter")},
	{name: "bad shape", text: "<shapes>\n<poly id=\"a\" type=\"building\" shape=\"0,0 4\"/></shapes>", refusal: says("line 2", "poly a", `"4"`)},
	{name: "cut off", text: sumoTown[:150], refusal: says("cut off")},
	{name: "too deep", text: "<shapes>" + strings.Repeat("<a>", 100), refusal: says("limit of 64")},
	{name: "own entities", text: `<!DOCTYPE shapes [<!ENTITY a "b">]><shapes>&a;</shapes>`, refusal: says("not valid XML")},
	{name: "road network", text: "<net/>", refusal: says("polyconvert")},
	{name: "web page", text: "<!DOCTYPE html><html>", refusal: says("web page")},
	{name: "GPX", text: "<gpx/>", refusal: says("<gpx>", "ogr2ogr")},
}

func TestSUMO(t *testing.T) { checkExamples(t, Obstacles, sumoExamples) }

const coojaOld = `<simconf><simulation><motetype><commands>make</commands></motetype>
<mote><interface_config>Position<x>1.5</x><y> 2 </y><z>0.0</z></interface_config><interface_config>ID<id>7</id></interface_config><motetype_identifier>sky</motetype_identifier></mote>
<mote><interface_config>Position<x>3</x><y>4</y></interface_config></mote>
</simulation><plugin><plugin_config><mote>0</mote></plugin_config></plugin></simconf>`

var coojaMRM = strings.Replace(coojaOld, "<motetype>", "<radiomedium>org.contikios.mrm.MRM<obstacles>"+
	"<obst>10.0;10.0;5.0;4.0</obst><obst>0;0;0;3</obst></obstacles></radiomedium><motetype>", 1)

var coojaExamples = []example{
	{name: "elements", text: coojaOld, want: "7(1.5 2) (3 4)", kind: coordsys.Planar},
	{name: "one type", text: coojaOld, options: Options{Filter: Filter{"type": {"sky"}}}, want: "7(1.5 2)"},
	{name: "attributes", text: `<simconf><simulation><motetype><mote><interface_config><pos x="1" y="2" z="3"/></interface_config><interface_config><id>1</id></interface_config></mote><mote/></motetype></simulation></simconf>`,
		want: "1(1 2)", warnings: says("no position: mote 2", "z is ignored")},
	{name: "NaN", text: strings.Replace(coojaOld, "<x>3", "<x>NaN", 1), refusal: says("line 3", "mote 2")},
	{name: "motes among obstacles", text: coojaMRM, want: "7(1.5 2) (3 4)"},
	{name: "obstacles", text: coojaMRM, options: Options{Role: Obstacles}, want: "[10 10,15 10,15 14,10 14] <0 0,0 3>"},
	{name: "bad obstacle", text: strings.Replace(coojaMRM, ";4.0", "", 1), options: Options{Role: Obstacles},
		refusal: says("line 1", "obstacle 1", "x;y;width;height")},
	{name: "as a map", text: coojaOld, options: Options{Role: Obstacles}, refusal: says("nodes.file")},
}

func TestCooja(t *testing.T) { checkExamples(t, Nodes, coojaExamples) }
