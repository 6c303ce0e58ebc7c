package mapfile

import (
	"bytes"
	"cmp"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"google.golang.org/protobuf/encoding/protowire"

	"thetanet/internal/base/format"
	"thetanet/internal/input/rawfile"
	"thetanet/internal/input/reading"
)

// The field numbers of OpenStreetMap's fileformat.proto and osmformat.proto.
const (
	headerType, headerDataSize          = 1, 3
	blobRaw, blobRawSize, blobZlib      = 1, 2, 3
	requiredFeature                     = 4
	blockStrings, blockGroup            = 1, 2
	blockGranularity                    = 17
	blockLatOffset, blockLonOffset      = 19, 20
	groupNode, groupDense               = 1, 2
	groupWay, groupRelation             = 3, 4
	elementID, tagKeys, tagValues       = 1, 2, 3
	elementInfo, denseInfo, infoVersion = 4, 5, 1
	nodeLat, nodeLon, denseTags         = 8, 9, 10
	wayRefs, wayLats, wayLons           = 8, 9, 10
	memberRoles, memberIDs, memberTypes = 8, 9, 10
)

const foreignBlock = "skipped <block> of an unknown type"

// largestBlock is the format's own limit.
const largestBlock = 32 << 20

func isOSMPBF(data []byte) bool {
	start := data[:min(len(data), 64)]
	return bytes.HasPrefix(start, []byte{0, 0}) && bytes.Contains(start, []byte("\x0a\x09OSMHeader"))
}

// pbfReader decodes the format directly, as the usual library needs C's zlib when cgo is on.
type pbfReader struct {
	data     *osmData
	inflated int
	buffer   []byte
	element  osmElement
	damaged  bool

	// These belong to the block being read.
	strings                           []string
	granularity, latOffset, lonOffset int64
}

func readOSMPBF(data []byte, c *collector) error {
	r := &pbfReader{data: newOSMData(c)}
	for rest := data; len(rest) > 0; {
		offset := len(data) - len(rest)
		var err error
		if rest, err = r.readBlob(rest); err != nil {
			return fmt.Errorf("the block at byte %d: %w", offset, err)
		}
	}
	return r.data.finish()
}

func (r *pbfReader) readBlob(data []byte) (rest []byte, err error) {
	if len(data) < 4 || uint64(binary.BigEndian.Uint32(data)) > uint64(len(data)-4) {
		return nil, errDamagedPBF
	}
	end := 4 + int(binary.BigEndian.Uint32(data))
	var header protoMessage
	if err := header.parse(data[4:end]); err != nil || header[headerDataSize].value > uint64(len(data)-end) {
		return nil, errDamagedPBF
	}
	rest = data[end+int(header[headerDataSize].value):]
	kind := string(header[headerType].bytes)
	if kind != "OSMHeader" && kind != "OSMData" {
		// The format lets a program add blocks of its own, for others to skip.
		r.data.c.Note(foreignBlock, strconv.Quote(kind))
		return rest, nil
	}
	block, err := r.unpack(data[end : len(data)-len(rest)])
	switch {
	case err != nil:
		return nil, err
	case kind == "OSMHeader":
		return rest, eachField(block, checkFeature)
	}
	return rest, r.readBlock(block)
}

func (r *pbfReader) unpack(message []byte) ([]byte, error) {
	var blob protoMessage
	if err := blob.parse(message); err != nil {
		return nil, err
	}
	size := blob[blobRawSize].value
	switch {
	case size > largestBlock || len(message) > largestBlock:
		return nil, errDamagedPBF
	case blob[blobRaw].bytes != nil:
		return blob[blobRaw].bytes, nil
	case blob[blobZlib].bytes == nil:
		return nil, errors.New("it is compressed with something other than zlib; " +
			"rewrite it with: osmium cat FILE -o map.osm.pbf")
	}
	r.inflated += int(size)
	if r.inflated > r.data.c.limits.bytes {
		return nil, rawfile.TooLarge(r.data.c.limits.bytes)
	}
	reader, err := zlib.NewReader(bytes.NewReader(blob[blobZlib].bytes))
	if err != nil {
		return nil, errDamagedPBF
	}
	// Reading to the end verifies the checksum.
	block := bytes.NewBuffer(r.buffer[:0])
	if read, err := block.ReadFrom(io.LimitReader(reader, int64(size)+1)); err != nil || read != int64(size) {
		return nil, errDamagedPBF
	}
	r.buffer = block.Bytes()
	return r.buffer, nil
}

func checkFeature(field protoField) error {
	feature := string(field.bytes)
	supported := []string{"OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"}
	if field.number != requiredFeature || slices.Contains(supported, feature) {
		return nil
	}
	return fmt.Errorf("the file needs the feature %q; export a plain snapshot, without history",
		format.Shorten(feature))
}

func (r *pbfReader) readBlock(block []byte) error {
	var m protoMessage
	if err := m.parse(block); err != nil {
		return err
	}
	r.granularity = 100
	if field := m[blockGranularity]; field.number != 0 {
		r.granularity = int64(field.value)
	}
	r.latOffset, r.lonOffset = int64(m[blockLatOffset].value), int64(m[blockLonOffset].value)
	r.strings = r.strings[:0]
	err := eachField(m[blockStrings].bytes, func(text protoField) error {
		r.strings = append(r.strings, string(text.bytes))
		return nil
	})
	if err != nil {
		return err
	}
	// Each group is read by itself, so that a damaged one cannot run on into the next.
	return eachField(block, func(field protoField) error {
		if field.number != blockGroup {
			return nil
		}
		return eachField(field.bytes, r.readItem)
	})
}

func (r *pbfReader) readItem(item protoField) error {
	var m protoMessage
	if err := m.parse(item.bytes); err != nil {
		return err
	}
	switch item.number {
	case groupDense:
		return r.readDense(&m)
	case groupNode:
		r.start("node", &m)
		r.element.id = protowire.DecodeZigZag(m[elementID].value)
		r.element.at = r.location(protowire.DecodeZigZag(m[nodeLon].value), protowire.DecodeZigZag(m[nodeLat].value))
	case groupWay:
		r.start("way", &m)
		r.readPath(&m)
	case groupRelation:
		r.start("relation", &m)
		r.readMembers(&m)
	default:
		return nil
	}
	return r.emit()
}

func (r *pbfReader) list(field protoField) packed {
	return packed{bytes: field.bytes, damaged: &r.damaged}
}

func (r *pbfReader) text(index uint64) string {
	if index >= uint64(len(r.strings)) {
		r.damaged = true
		return ""
	}
	return r.strings[index]
}

func (r *pbfReader) location(lon, lat int64) osmLocation {
	const nanodegrees = 1e9
	x, y := r.lonOffset+r.granularity*lon, r.latOffset+r.granularity*lat
	if x/(nanodegrees/osmUnitsPerDegree) == int64(noLocation.lon) {
		return noLocation
	}
	location, err := locationOf(Point{X: float64(x) / nanodegrees, Y: float64(y) / nanodegrees})
	r.damaged = r.damaged || err != nil
	return location
}

func (r *pbfReader) start(kind string, m *protoMessage) {
	e := &r.element
	e.reset(kind)
	e.id = int64(m[elementID].value)
	e.version = int32(r.versionField(m[elementInfo]).value)
	for keys, values := r.list(m[tagKeys]), r.list(m[tagValues]); keys.more() && len(e.tags) <= reading.MaxProperties; {
		e.tags.add(r.text(keys.next()), r.text(values.next()))
	}
}

// versionField finds the version, or the list of them, in an element's metadata.
func (r *pbfReader) versionField(info protoField) (version protoField) {
	err := eachField(info.bytes, func(field protoField) error {
		if field.number == infoVersion {
			version = field
		}
		return nil
	})
	r.damaged = r.damaged || err != nil
	return version
}

func (r *pbfReader) emit() error {
	if r.damaged {
		return errDamagedPBF
	}
	return cmp.Or(r.element.checkSize(), r.data.add(&r.element))
}

func (r *pbfReader) readPath(m *protoMessage) {
	path := &r.element.path
	refs := r.list(m[wayRefs])
	lats, lons := r.list(m[wayLats]), r.list(m[wayLons])
	for refs.more() && len(path.refs) <= reading.MaxProperties {
		path.refs = append(path.refs, refs.nextDelta())
		if lats.more() {
			path.locations = append(path.locations, r.location(lons.nextDelta(), lats.nextDelta()))
		}
	}
}

func (r *pbfReader) readMembers(m *protoMessage) {
	const isWay = 1
	e := &r.element
	roles := r.list(m[memberRoles])
	ids := r.list(m[memberIDs])
	types := r.list(m[memberTypes])
	for ids.more() && len(e.members) <= reading.MaxProperties {
		member := osmMember{way: ids.nextDelta()}
		member.setRole(r.text(roles.next()))
		if types.next() == isWay {
			e.members = append(e.members, member)
		}
	}
}

func (r *pbfReader) readDense(m *protoMessage) error {
	e := &r.element
	ids := r.list(m[elementID])
	lats, lons := r.list(m[nodeLat]), r.list(m[nodeLon])
	tags := r.list(m[denseTags])
	versions := r.list(r.versionField(m[denseInfo]))
	for ids.more() {
		e.reset("node")
		if versions.more() {
			e.version = int32(versions.next())
		}
		e.id = ids.nextDelta()
		e.at = r.location(lons.nextDelta(), lats.nextDelta())
		for tags.more() && len(e.tags) <= reading.MaxProperties {
			key := tags.next()
			if key == 0 { // the end of this node's tags
				break
			}
			e.tags.add(r.text(key), r.text(tags.next()))
		}
		if err := r.emit(); err != nil {
			return err
		}
	}
	return nil
}
