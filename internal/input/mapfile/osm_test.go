package mapfile

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protowire"

	"thetanet/internal/input/coordsys"
)

// osmXML adds the nodes 1 to 4 of a square and 5 to 7 of a triangle inside it,
// after the elements, as Overpass may.
func osmXML(elements ...string) string {
	return `<osm version="0.6">` + strings.Join(elements, "\n") + `
<node id="4" lon="0" lat="9"/><node id="1" lon="0" lat="0"/><node id="2" lon="9" lat="0"/><node id="3" lon="9" lat="9"/>
<node id="5" lon="1" lat="1"><tag k="highway" v="street_lamp"/></node><node id="6" lon="2" lat="1"/><node id="7" lon="1" lat="2"/></osm>`
}

func wayXML(id int, tags string, refs ...int) string {
	text := fmt.Sprintf(`<way id="%d">`, id)
	for _, ref := range refs {
		text += fmt.Sprintf(`<nd ref="%d"/>`, ref)
	}
	return text + tags + "</way>"
}

const (
	buildingTag = `<tag k="building" v="yes"/>`
	wallTag     = `<tag k="barrier" v="wall"/>`
	courtyard   = `<relation id="1"><member type="way" ref="12" role="inner"/><member type="node" ref="5"/><member type="way" ref="10" role="outer"/>
<member type="way" ref="11" role=""/><tag k="type" v="multipolygon"/>` + buildingTag + `</relation>`
	shed  = "[1 1,2 1,1 2]"
	block = "[0 0,9 0,9 9,0 9|1 1,2 1,1 2]"
)

var (
	shedWay   = wayXML(20, buildingTag, 5, 6, 7, 5)
	mixedTown = osmXML(shedWay, wayXML(21, wallTag, 1, 2, 3, 1), wayXML(22, `<tag k="building" v="no"/>`, 1, 2, 4, 1),
		wayXML(23, `<tag k="indoor" v="room"/><tag k="level" v="1"/>`, 2, 3, 4, 2))
)

var osmXMLExamples = []example{
	{name: "buildings only", text: mixedTown, want: shed, kind: coordsys.AlwaysDegrees},
	{name: "walls", text: mixedTown, options: Options{Barriers: true}, want: shed + " <0 0,9 0,9 9,0 0>"},
	{name: "a floor", text: mixedTown, options: Options{Filter: Filter{"tags.level": {"1"}}, Property: "indoor"}, want: "[9 0,9 9,0 9]room"},
	{name: "a filter that takes a wall", text: mixedTown, options: Options{Filter: Filter{"barrier": {"*"}}}, want: "<0 0,9 0,9 9,0 0>", warnings: says("other than buildings")},
	{name: "lamps", text: mixedTown, options: Options{Role: Nodes, Filter: Filter{"highway": {"street_lamp"}}}, want: "5(1 1)"},
	{name: "all nodes of a map", text: mixedTown, options: Options{Role: Nodes}, refusal: says("nodes.filter")},
	{name: "multipolygon", text: osmXML(courtyard, wayXML(10, "", 1, 2, 3), wayXML(11, "", 1, 4, 3), wayXML(12, "", 5, 6, 7, 5)), want: block},
	{name: "missing courtyard", text: osmXML(courtyard, wayXML(10, "", 1, 2, 3), wayXML(11, "", 1, 4, 3)), want: "[0 0,9 0,9 9,0 9]", warnings: says("courtyard")},
	{name: "missing outline", text: osmXML(courtyard, wayXML(10, "", 1, 2, 3), shedWay), want: shed, warnings: says("partly missing from the file: relation 1")},
	{name: "missing node", text: osmXML(shedWay, wayXML(21, buildingTag, 1, 2, 99, 1)), want: shed, warnings: says("1 way with nodes missing from the file: way 21")},
	{name: "no nodes at all", text: "<osm>" + shedWay + "</osm>", refusal: says("its ways lack their nodes")},
	{name: "no buildings", text: osmXML(wayXML(21, wallTag, 1, 2)), refusal: says("building tag", "obstacles.barriers")},
	{name: "unclosed", text: osmXML(wayXML(20, buildingTag, 5, 6, 7)), want: shed, warnings: says("did not meet: way 20")},
	{name: "repeated and deleted", text: osmXML(shedWay, shedWay, strings.Replace(wayXML(21, buildingTag, 1, 2, 3, 1), ">", ` action="delete">`, 1)), want: shed},
	{name: "positions inside ways", text: `<osm><way id="1"><nd ref="5" lon="1" lat="1"/><nd ref="6" lon="2" lat="1"/><nd ref="7" lon="1" lat="2"/><nd ref="5" lon="1" lat="1"/>` + buildingTag + `</way></osm>`, want: shed},
	{name: "the server gave up", text: osmXML(shedWay, "<remark>runtime error: Query timed out</remark>"), refusal: says("incomplete", "timed out")},
	{name: "off the globe", text: osmXML(`<node id="8" lon="1" lat="91"/>`), refusal: says("line 1", "node 8")},
}

func TestOSMXML(t *testing.T) { checkExamples(t, Obstacles, osmXMLExamples) }

var osmJSONExamples = []example{
	{name: "references", text: `{"elements":[{"type":"way","id":1,"nodes":[5,6,7,5],"tags":{"building":"yes"}},
{"type":"node","id":5,"lon":1,"lat":1},{"type":"node","id":6,"lon":2,"lat":1},{"type":"node","id":7,"lon":1,"lat":2}]}`, want: shed, kind: coordsys.AlwaysDegrees},
	{name: "positions inside members", text: `{"osm3s":{},"elements":[{"type":"relation","id":1,"tags":{"building":"yes","type":"multipolygon"},"members":[{"type":"way","ref":2,"role":"outer",
"geometry":[{"lon":1,"lat":1},{"lon":2,"lat":1},{"lon":1,"lat":2},{"lon":1,"lat":1}]}]}]}`, want: shed},
	{name: "only nodes", text: `{"elements":[{"type":"node","id":5,"lon":1,"lat":2}]}`, options: Options{Role: Nodes}, want: "5(1 2)"},
	{name: "the server gave up", text: `{"osm3s":{},"elements":[],"remark":"runtime error"}`, refusal: says("incomplete")},
}

func TestOSMJSON(t *testing.T) { checkExamples(t, Obstacles, osmJSONExamples) }

// The helpers below write PBF with the field numbers of the format's .proto files.

func message(number protowire.Number, parts ...[]byte) []byte {
	return protowire.AppendBytes(protowire.AppendTag(nil, number, protowire.BytesType), slices.Concat(parts...))
}

func varint(number protowire.Number, value uint64) []byte {
	return protowire.AppendVarint(protowire.AppendTag(nil, number, protowire.VarintType), value)
}

func varints(number protowire.Number, values ...uint64) []byte {
	var list []byte
	for _, value := range values {
		list = protowire.AppendVarint(list, value)
	}
	return message(number, list)
}

func deltas(number protowire.Number, values ...int64) []byte {
	var list []uint64
	previous := int64(0)
	for _, value := range values {
		list, previous = append(list, protowire.EncodeZigZag(value-previous)), value
	}
	return varints(number, list...)
}

func blob(kind string, content []byte, compressed bool) string {
	body := message(1, content)
	if compressed {
		var packed bytes.Buffer
		writer := zlib.NewWriter(&packed)
		_, _ = writer.Write(content) // a buffer cannot fail
		_ = writer.Close()
		body = slices.Concat(varint(2, uint64(len(content))), message(3, packed.Bytes()))
	}
	header := slices.Concat(message(1, []byte(kind)), varint(3, uint64(len(body))))
	return string(slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(len(header))), header, body))
}

// townPBF holds the courtyard of the XML examples, in whole degrees from an offset.
func townPBF(compressed bool) string {
	var texts []byte
	for _, text := range []string{"", "building", "yes", "type", "multipolygon", "inner", "outer", "highway", "street_lamp"} {
		texts = append(texts, message(1, []byte(text))...)
	}
	dense := message(2, deltas(1, 1, 2, 3, 4, 5, 6), deltas(8, -1, -1, 8, 8, 0, 0), deltas(9, 0, 9, 9, 0, 1, 2), varints(10, 0, 0, 0, 0, 7, 8, 0, 0))
	node := message(1, varint(1, protowire.EncodeZigZag(7)), varint(8, protowire.EncodeZigZag(1)), varint(9, protowire.EncodeZigZag(1)))
	ways := slices.Concat(message(3, varint(1, 10), deltas(8, 1, 2, 3)), message(3, varint(1, 11), deltas(8, 1, 4, 3)), message(3, varint(1, 12), deltas(8, 5, 6, 7, 5)))
	relation := message(4, varint(1, 1), varints(2, 1, 3), varints(3, 2, 4), varints(8, 5, 0, 6, 6), deltas(9, 12, 5, 10, 11), varints(10, 1, 0, 1, 1))
	content := slices.Concat(message(1, texts), message(2, dense), message(2, node), message(2, ways), message(2, relation), varint(17, 1e9), varint(19, 1e9))
	return blob("OSMHeader", message(4, []byte("DenseNodes")), compressed) + blob("OSMData", content, compressed)
}

var osmPBFExamples = []example{
	{name: "compressed", text: townPBF(true), want: block, kind: coordsys.AlwaysDegrees},
	{name: "raw", text: townPBF(false), want: block},
	{name: "lamps", text: townPBF(false), options: Options{Role: Nodes, Filter: Filter{"highway": {"*"}}}, want: "5(1 1)"},
	{name: "history", text: blob("OSMHeader", message(4, []byte("HistoricalInformation")), false), refusal: says("HistoricalInformation")},
	{name: "bad checksum", text: townPBF(true)[:len(townPBF(true))-1] + "?", refusal: says("damaged")},
}

func TestOSMPBF(t *testing.T) { checkExamples(t, Obstacles, osmPBFExamples) }

func TestPBFCutAnywhereIsRefused(t *testing.T) {
	whole := []byte(townPBF(true))
	for length := range whole {
		if _, err := parse(whole[:length], Options{Role: Obstacles}); err == nil {
			t.Errorf("accepted the first %d of %d bytes", length, len(whole))
		}
	}
}
