package mapfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

var noPositionRecord = oddity{"record", "skipped %s with no position"}

// notSensors are members of a wrapper that hold numbers which could pass for positions.
var notSensors = []string{"origin", "size", "center", "centre", "bounds", "bbox", "range", "area", "links", "edges", "x", "y", "z", "lon", "lat"}

// recordReader reads sensors from JSON: a list of objects or of [x, y] pairs, one
// object a line, objects keyed by id, or any of these inside a wrapper.
type recordReader struct {
	jsonReader
	c       *collector
	count   int
	pairs   int      // records that are bare lists
	keys    []string // of the last record; the next most likely has the same
	columns columnSet
	unknown error // why keys has no position
	found   bool  // some record had the keys of a position
	decimal decimalEvidence
	pending []pendingRecord
}

// pendingRecord waits for the whole file to settle the decimal mark.
type pendingRecord struct {
	number      int
	id, x, y, z string
}

func readRecords(text []byte, c *collector) error {
	if c.Role == Obstacles {
		return fmt.Errorf("%w: the JSON is neither GeoJSON nor OpenStreetMap's; a list of sensors belongs in nodes.file",
			ErrNotAMap)
	}
	reader := &recordReader{c: c, decimal: decimalEvidence{mark: decimalMarks[c.Decimal]}}
	err := readJSON(text, func(r jsonReader) error {
		reader.jsonReader = r
		return reader.value("", true)
	})
	if err != nil {
		return err
	}
	if !reader.found && reader.unknown != nil {
		return reader.unknown
	}
	if reader.pairs > 0 && reader.pairs < reader.count {
		c.warn("took %s of numbers as sensors, beside the records; remove them if they are not", counted(reader.pairs, "bare list"))
	}
	decimal, err := reader.decimal.verdict(0, c.section())
	if err != nil {
		return err
	}
	for _, record := range reader.pending {
		at, err := parsePosition(record.x, record.y, decimal, c.section())
		if err == nil {
			err = c.noteHeightCell(at, record.z, decimal)
		}
		if err == nil {
			err = c.addNode(record.id, at)
		}
		if errors.Is(err, errNoPosition) {
			c.note(noPositionRecord, recordName(record.number))
		} else if err != nil {
			return fmt.Errorf("%s: %w", recordName(record.number), err)
		}
	}
	return nil
}

func recordName(number int) string { return "record " + strconv.Itoa(number) }

// value looks for records in the next value, which is the member key of its parent.
// An object in a list is expected to be a record; any other may be a wrapper.
func (r *recordReader) value(key string, top bool) error {
	if slices.Contains(notSensors, strings.ToLower(key)) {
		return r.SkipValue()
	}
	switch r.PeekKind() {
	case '[':
		return r.list(key)
	case '{':
	default:
		return r.SkipValue()
	}
	raw, err := r.ReadValue()
	if err != nil {
		return err
	}
	inner := newJSONReader(raw)
	var fields properties
	// A wrapper has too many fields for a record, or repeats them.
	if err := inner.flatten("", &fields); errors.Is(err, errNesting) {
		return err
	} else if err == nil && r.isRecord(fields, top) {
		return r.record(key, fields)
	}
	outer := r.jsonReader
	defer func() { r.jsonReader = outer }()
	r.jsonReader = newJSONReader(raw)
	return r.members(func(name string) error { return r.value(name, false) })
}

// isRecord tells a record from a wrapper, whose positions lie in several of its
// members or in a list.
func (r *recordReader) isRecord(fields properties, top bool) bool {
	if r.lookAt(fields); r.unknown != nil {
		return false
	}
	path := strings.Split(r.keys[r.columns.x], ".")
	for i, key := range r.keys {
		if i != r.columns.x && (key == r.keys[r.columns.x] || (top && strings.HasSuffix(key, "."+path[len(path)-1]) && slices.Contains(r.keys[i+1:], key))) {
			return false
		}
	}
	return len(path) == 1 || r.c.Columns.X == r.keys[r.columns.x] ||
		(isPositionKey(path[len(path)-2]) && len(path) <= 3 && (!top || len(path) == 2 || isPositionKey(path[0])))
}

func isPositionKey(key string) bool {
	return slices.Contains([]string{"position", "pos", "location", "loc", "coordinates", "coords", "coord", "xy", "geo", "gps", "point"}, strings.ToLower(key))
}

// list reads records, or the numbers of one position.
func (r *recordReader) list(key string) error {
	var row properties
	err := r.each(func() error {
		switch r.PeekKind() {
		case '[':
			return r.list("")
		case '{':
			var fields properties
			if err := r.flatten("", &fields); err != nil {
				return err
			}
			return r.record("", fields)
		}
		return r.flatten("", &row)
	})
	if err != nil || len(row) < 2 || len(row) > 4 || (key != "" && r.StackDepth() != 1) {
		return err
	}
	names := []string{"x", "y", "z", ""}
	if !isNumber(row[0].value) {
		names = []string{"id", "x", "y", "z"}
	} else if len(row) > 2 && r.c.Columns.X == "" {
		if key != "" {
			return nil
		}
		return errors.New("a list of three or more numbers may or may not start with an id; " +
			r.c.columnChoice().numberingAdvice())
	}
	if key != "" && names[0] == "id" {
		return nil
	}
	for i := range row {
		row[i].key = names[i]
	}
	r.pairs++
	return r.record(key, row)
}

// lookAt finds the columns of a record.
func (r *recordReader) lookAt(fields properties) {
	// A position may be a list, whose elements share a key.
	for start, end := 0, 0; start < len(fields); start = end {
		key := fields[start].key
		for end < len(fields) && fields[end].key == key {
			end++
		}
		if length := end - start; (length == 2 || length == 3) && isPositionKey(key[strings.LastIndexByte(key, '.')+1:]) {
			for i, axis := range []string{".x", ".y", ".z"}[:length] {
				fields[start+i].key = key + axis
			}
		}
	}
	if r.keys != nil && slices.EqualFunc(r.keys, fields, func(key string, p property) bool { return key == p.key }) {
		return
	}
	r.keys = make([]string, len(fields))
	for i, field := range fields {
		r.keys[i] = field.key
	}
	named := r.c.columnChoice()
	if r.found && indexOfColumn(r.keys, named.ID) < 0 {
		named.ID = ""
	}
	r.columns, r.unknown = findColumns(r.keys, named)
}

func (r *recordReader) record(key string, fields properties) error {
	r.count++
	if r.lookAt(fields); r.unknown != nil {
		r.c.note(noPositionRecord, recordName(r.count))
		return nil
	}
	if r.columns.unitErr != nil {
		return r.columns.unitErr
	}
	if r.found && r.columns.crs != r.c.file.CRS {
		return fmt.Errorf("%s names its coordinates unlike those before it; use one kind, or name it in %s.columns",
			recordName(r.count), r.c.section())
	}
	if !r.found {
		r.c.warnOfGuessedColumns(r.columns, r.keys)
		r.c.noteHeightUnit(r.keys, r.columns.z)
	}
	r.found, r.c.file.CRS = true, r.columns.crs
	if !r.c.accepts(fields) {
		return nil
	}
	if len(r.pending) >= r.c.limits.nodes {
		return errTooMany(r.c.limits.nodes, "nodes")
	}
	field := func(column int) string {
		if column < 0 {
			return ""
		}
		return strings.TrimSpace(fields[column].value)
	}
	record := pendingRecord{number: r.count, id: cmp.Or(field(r.columns.id), key), x: field(r.columns.x), y: field(r.columns.y)}
	place := func() string { return recordName(r.count) }
	r.decimal.see(record.x, place)
	r.decimal.see(record.y, place)
	record.z = field(r.columns.z)
	if r.c.Heights {
		r.decimal.see(record.z, place)
	}
	r.pending = append(r.pending, record)
	return nil
}
