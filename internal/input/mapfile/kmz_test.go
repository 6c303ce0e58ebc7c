package mapfile

import (
	"path/filepath"
	"strings"
	"testing"

	"thetanet/internal/input/rawfile"
)

func linkTo(href string) string {
	return "<NetworkLink><Style><Icon><href>pin.png</href></Icon></Style>" +
		"<Link><href>" + href + "</href></Link></NetworkLink>"
}

// kmz holds a main document with two points, and one more member.
func kmz(body, name, text string) string {
	return zipped(map[string]string{"doc.kml": kml(kmlPoints + body), name: text})
}

var (
	eastKML = kml(kmlPoint("c", "7,7"))
	eastKMZ = zipped(map[string]string{"doc.kml": eastKML})
)

const withEast = twoNodes + " c(7 7)"

var kmzExamples = []example{
	{name: "an attachment", text: kmz("", "files/readings.csv", "x,y\n7,7"), want: twoNodes},
	{name: "an attachment that is chosen", text: kmz("", "files/readings.csv", "x,y\n7,7"), want: "(7 7)",
		options: Options{Filter: Filter{"file": {"readings.csv"}}}},
	{name: "an escaped link", text: kmz(linkTo("./far%20east.kml#c"), "far east.kml", eastKML), want: withEast},
	{name: "a link from Windows", text: kmz(linkTo(`Files\East.KML`), "files/east.kml", eastKML), want: withEast},
	{name: "a link from a folder", want: withEast, text: zipped(map[string]string{
		"doc.kml": kml(kmlPoints), "files/a.kml": kml(linkTo("b.kml") + linkTo("../doc.kml")), "files/b.kml": eastKML})},
	{name: "a link to a server", text: kmz(linkTo("https://example.org/east.kml"), "east.kml", eastKML), want: withEast,
		warnings: says("did not follow 1 link")},
	{name: "a link to what is not read", text: kmz(linkTo("east.xml"), "east.xml", eastKML), want: twoNodes,
		warnings: says("did not follow 1 link")},
	{name: "a hidden link", want: withEast, warnings: says("1 hidden link too: east.kml"),
		text: kmz("<Folder><visibility>0</visibility>"+linkTo("east.kml")+"</Folder>", "east.kml", eastKML)},
	{name: "a KMZ that is linked twice", text: kmz(strings.Repeat(linkTo("files/east.kmz"), 2), "files/east.kmz", eastKMZ),
		want: withEast},
	{name: "a KMZ that is not linked", text: kmz("", "east.kmz", eastKMZ), want: twoNodes,
		warnings: says("1 other file of the archive: east.kmz")},
	{name: "a zipped KMZ", text: zipped(map[string]string{"east.kmz": eastKMZ}), want: "c(7 7)"},
	{name: "an error in a linked KMZ", refusal: says("east.kmz: doc.kml: line 1", "cut off"),
		text: kmz(linkTo("east.kmz"), "east.kmz", zipped(map[string]string{"doc.kml": eastKML[:120]}))},
	{name: "a KMZ with no document", text: kmz(linkTo("east.kmz"), "east.kmz", twoTables),
		refusal: says("east.kmz", "no KML document")},
}

func TestKMZ(t *testing.T) { checkExamples(t, Nodes, kmzExamples) }

func TestOnlyAKMZHasAttachments(t *testing.T) {
	text := zipped(map[string]string{"site.kml": kml(kmlPoints), "more.csv": "x,y\n7,7"})
	dir := filepath.Dir(writeLoose(t, map[string]string{"site.KMZ": text, "site.zip": text}))
	file, err := Read(filepath.Join(dir, "site.KMZ"), Options{Role: Nodes})
	if err != nil || describe(file) != twoNodes {
		t.Errorf("got %v (%v)", file, err)
	}
	_, err = Read(filepath.Join(dir, "site.zip"), Options{Role: Nodes})
	checkRefusal(t, err, "more.csv, site.kml", "choose one")
}

func TestLimitsHoldAcrossLinkedArchives(t *testing.T) {
	nested := eastKMZ
	for range maxKMZNesting + 1 {
		nested = kmz(linkTo("in.kmz"), "in.kmz", nested)
	}
	_, err := parse([]byte(nested), Options{Role: Nodes})
	checkRefusal(t, err, "limit of 8 archives")

	large := zipped(map[string]string{"doc.kml": kml(strings.Repeat(" ", 3000))})
	both := zipped(map[string]string{"doc.kml": kml(linkTo("a.kmz") + linkTo("b.kmz")), "a.kmz": large, "b.kmz": large})
	_, err = parseWithin(rawfile.File{Data: []byte(both)}, Options{Role: Nodes}, limits{bytes: 5000})
	checkRefusal(t, err, "b.kmz", "once decompressed")
}
