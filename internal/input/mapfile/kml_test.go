package mapfile

import (
	"testing"

	"thetanet/internal/input/coordsys"
)

func kml(body string) string {
	return `<?xml version="1.0"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document>` + body + `</Document></kml>`
}

func kmlPoint(name, coordinates string) string {
	return "<Placemark><name>" + name + "</name><Point><coordinates>" + coordinates + "</coordinates></Point></Placemark>"
}

func kmlRing(side, coordinates string) string {
	return "<" + side + "BoundaryIs><LinearRing><coordinates>" + coordinates + "</coordinates></LinearRing></" + side + "BoundaryIs>"
}

func placemark(parts string) string { return "<Placemark>" + parts + "</Placemark>" }

func withOwnData(elements string) string {
	return placemark(`<ExtendedData xmlns:s="urn:site">` + elements +
		"</ExtendedData><Point><coordinates>7,7</coordinates></Point>")
}

var (
	kmlPoints   = kmlPoint("a", "1.5,2,0") + kmlPoint("b", "30,-4.25")
	kmlTriangle = "<Polygon>" + kmlRing("outer", "0,0 4,0 0,3 0,0") + "</Polygon>"
	kmlLine     = "<LineString><coordinates>0,0 1,1</coordinates></LineString>"
)

var kmlExamples = []example{
	{name: "points", text: kml(kmlPoints), want: twoNodes, kind: coordsys.AlwaysDegrees},
	{name: "no outer element", text: kmlPoint("a", "1.5,2"), want: "a(1.5 2)"},
	{name: "spaces after commas", text: kml(kmlPoint("a", "\n1.5, 2,\t0\n")), want: "a(1.5 2)"},
	{name: "a space for the comma", text: kml(kmlPoint("a", "1.5 2")), refusal: says("placemark 1", `"1.5"`)},
	{name: "decimal commas", text: kml(kmlPoint("a", "1,5,2,25")), refusal: says("not a position")},
	{name: "a point twice", text: kml(kmlPoint("a", "1,5 2,25")), refusal: says("2 positions")},
	{name: "a height", text: kml(kmlPoint("a", "1.5,2,9")), want: "a(1.5 2)", warnings: says("z is ignored")},
	{name: "a folder", options: Options{Filter: Filter{"folder": {"Lamps"}}}, want: twoNodes,
		text: kml("<Folder><name>Lamps</name><Folder>" + kmlPoints + "</Folder></Folder>" + kmlPoint("c", "7,7"))},
	{name: "an id among the data", want: "7(1 2)", text: kml(placemark(`<name>Gate</name><ExtendedData>` +
		`<Data name="id"><displayName>No.</displayName><value>7</value></Data></ExtendedData>` +
		`<Point><coordinates>1,2</coordinates></Point>`))},
	{name: "hidden", want: "(1 2)", warnings: says("1 hidden placemark"),
		text: kml(placemark("<visibility>0</visibility><Point><coordinates>1,2</coordinates></Point>"))},
	{name: "what is not followed", want: twoNodes, warnings: says("1 picture", "model or track", "other.kml"),
		text: kml(kmlPoints + "<NetworkLink><Link><href>other.kml</href></Link></NetworkLink><GroundOverlay/>" +
			placemark("<Model/>"))},
	{name: "a hidden folder", want: "a(1.5 2) b(30 -4.25) c(7 7)", warnings: says("2 hidden placemarks too: a, b"),
		text: kml("<Folder><visibility>0</visibility><Folder><visibility>1</visibility>" + kmlPoints + "</Folder></Folder>" +
			"<Folder><visibility/>" + kmlPoint("c", "7,7") + "</Folder>")},
	{name: "a photo", want: twoNodes, warnings: says("1 photo overlay, as only placemarks are read: mast"),
		text: kml(kmlPoints + "<PhotoOverlay><name>mast</name><Point><coordinates>7,7</coordinates></Point></PhotoOverlay>")},
	{name: "a tour", want: twoNodes, text: kml("<gx:Tour><name>visit</name><gx:AnimatedUpdate><Update><Change>" +
		kmlPoint("a", "7,7") + "</Change><Create><Folder>" + kmlPoint("c", "8,8") +
		"</Folder></Create></Update></gx:AnimatedUpdate></gx:Tour>" + kmlPoints)},
	{name: "a server's update", want: twoNodes, warnings: says("1 update to another file"),
		text: "<kml><NetworkLinkControl><Update><Create>" + kmlPoint("c", "7,7") + "</Create></Update></NetworkLinkControl>" +
			kmlPoints + "</kml>"},
	{name: "data of the user's own", options: Options{Exclude: Filter{"retired": {"yes"}, "mast.state": {"down"}}},
		want: twoNodes, text: kml(kmlPoints + withOwnData("<s:retired>yes</s:retired>") +
			withOwnData("<s:mast><s:state>down</s:state></s:mast>") + withOwnData(`<s:mast state="down"/>`))},
	{name: "data with the names of KML", want: "a(7 7)",
		text: kml(withOwnData("<s:id>a</s:id><s:Model>Z1</s:Model><s:Folder>3</s:Folder>" +
			"<s:coordinates>roof</s:coordinates>"))},
	{name: "a placemark left open", text: kml("<Placemark>" + kmlPoints + "</Placemark>"), refusal: says("close the")},
	{name: "a clamped altitude", want: "(1 2)", text: kml(placemark(raisedPoint("clampToGround", 112)))},
	{name: "cut off", text: kml(kmlPoints)[:150], refusal: says("cut off")},
	{name: "one file for both", text: kml(kmlPoints + placemark(kmlLine)), options: Options{BothRoles: true},
		want: twoNodes},

	{name: "a hole before its outline", options: asMap, want: block, text: kml(placemark(
		"<Polygon>" + kmlRing("inner", "1,1 2,1 1,2 1,1") + kmlRing("outer", "0,0 9,0 9,9 0,9 0,0") + "</Polygon>"))},
	{name: "a hole in one part only", options: asMap, want: block + " " + triangle, text: kml(placemark(
		"<MultiGeometry><Polygon>" + kmlRing("outer", "0,0 9,0 9,9 0,9 0,0") + kmlRing("inner", "1,1 2,1 1,2 1,1") +
			"</Polygon>" + kmlTriangle + "</MultiGeometry>"))},
	{name: "two outlines", options: asMap, refusal: says("one outerBoundaryIs"), text: kml(placemark(
		"<Polygon>" + kmlRing("outer", "1,1 2,1 1,2 1,1") + kmlRing("outer", "0,0 4,0 0,3 0,0") + "</Polygon>"))},
	{name: "several parts", options: asMap, want: triangle + " <0 0,1 1>", warnings: says("skipped 2 points"),
		text: kml(placemark("<MultiGeometry>"+kmlTriangle+kmlLine+"</MultiGeometry>") + kmlPoints)},
	{name: "a bare ring is a wall", options: asMap, want: "<0 0,4 0,0 3,0 0>",
		text: kml(placemark("<LinearRing><coordinates>0,0 4,0 0,3</coordinates></LinearRing>"))},
	{name: "a schema's data", options: Options{Role: Obstacles, Property: "loss"}, want: triangle + "6", text: kml(placemark(
		`<ExtendedData><SchemaData><SimpleData name="loss">6</SimpleData></SchemaData></ExtendedData>` + kmlTriangle))},
	{name: "excluded", options: Options{Role: Obstacles, Exclude: Filter{"name": {"path"}}}, want: triangle,
		text: kml(placemark(kmlTriangle) + placemark("<name>path</name>"+kmlLine))},
}

func TestKML(t *testing.T) { checkExamples(t, Nodes, kmlExamples) }
