package mapfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/input/reading"
	"thetanet/internal/input/table"
)

const (
	noPositionRecord = "skipped <record> with no position"
	reservedMember   = "skipped <member> whose name is not taken for a sensor's id"
)

// recordReader reads sensors from JSON: a list of objects or of [x, y] pairs, one
// object a line, objects keyed by id, or any of these inside a wrapper.
type recordReader struct {
	jsonReader
	c            *collector
	count        int
	lastKey      string         // of the last record, in its parent
	pairs        int            // records that are bare lists
	*recordShape                // of the last record; the next most likely has the same
	shapes       []*recordShape // the first few, as records with optional members take turns
	found        bool           // some record had the keys of a position
	decimal      table.DecimalEvidence
	pending      []pendingRecord
}

// recordShape is what follows from a record's keys.
type recordShape struct {
	keys    []string
	columns columnSet
	unknown error        // why the keys have no position
	watch   *columnWatch // nil until such a record is kept
}

// pendingRecord waits for the whole file to decide the decimal mark.
type pendingRecord struct {
	number      int
	key         string // in its parent, if that is an object
	id, x, y, z string
	fields      properties // nil unless they are wanted
}

func (p pendingRecord) name() string { return cmp.Or(format.Shorten(p.key), recordName(p.number)) }

func readRecords(text []byte, c *collector) error {
	if c.role == Obstacles {
		return fmt.Errorf("%w: the JSON is neither GeoJSON nor OpenStreetMap's; "+
			"a list of sensors belongs in nodes.file", ErrNotAMap)
	}
	reader := &recordReader{jsonReader: newJSONReader(standardJSON(text)), c: c, recordShape: &recordShape{}}
	reader.decimal.Mark = table.DecimalMarks[c.decimal]
	err := reader.topValues(func() error {
		_, err := reader.value("", true)
		return err
	})
	if err != nil {
		return err
	}
	if !reader.found && reader.unknown != nil {
		return reader.unknown
	}
	if reader.pairs > 0 && reader.pairs < reader.count {
		c.Warn("took %s of numbers as sensors, beside the records; remove them if they are not",
			format.Counted(reader.pairs, "bare list"))
	}
	decimal, err := reader.decimal.Verdict(0, c.Section)
	if err != nil {
		return err
	}
	for _, record := range reader.pending {
		at, err := c.parsePosition(record.x, record.y, decimal)
		if err == nil {
			err = cmp.Or(c.noteHeightCell(at, record.z, decimal), c.addNode(record.id, at, record.fields))
		}
		if errors.Is(err, errNoPosition) {
			c.Note(noPositionRecord, record.name())
		} else if err != nil {
			return reading.ErrorAt(record.name(), err)
		}
	}
	return nil
}

func recordName(number int) string { return "record " + strconv.Itoa(number) }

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
	if !table.IsNumber(row[0].Value) {
		names = []string{"id", "x", "y", "z"}
	} else if len(row) > 2 && r.c.columns.X == "" {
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
		row[i].Key = names[i]
	}
	r.pairs++
	return r.record(key, row)
}

// findShape finds the columns of a record.
func (r *recordReader) findShape(fields properties) {
	// A position may be a list, whose elements share a key.
	for start, end := 0, 0; start < len(fields); start = end {
		key := fields[start].Key
		for end < len(fields) && fields[end].Key == key {
			end++
		}
		name := key[strings.LastIndexByte(key, '.')+1:]
		if length := end - start; (length == 2 || length == 3) && isPositionKey(name) {
			for i, axis := range []string{".x", ".y", ".z"}[:length] {
				fields[start+i].Key = key + axis
			}
		}
	}
	fits := func(shape *recordShape) bool {
		return slices.EqualFunc(shape.keys, fields, func(key string, p reading.Property) bool { return key == p.Key })
	}
	if r.keys != nil && fits(r.recordShape) {
		return
	}
	if i := slices.IndexFunc(r.shapes, fits); i >= 0 {
		r.recordShape = r.shapes[i]
		return
	}
	r.recordShape = &recordShape{keys: make([]string, len(fields))}
	const mostShapes = 256
	if r.found && len(r.shapes) < mostShapes { // before that, a record must have the id that is named
		r.shapes = append(r.shapes, r.recordShape)
	}
	for i, field := range fields {
		r.keys[i] = field.Key
	}
	named := r.c.columnChoice()
	if r.found && table.IndexOfColumn(r.keys, named.ID) < 0 {
		named.ID = ""
	}
	r.columns, r.unknown = findColumns(r.keys, named)
}

func (r *recordReader) record(key string, fields properties) error {
	r.count++
	r.lastKey = key
	r.findShape(fields)
	if r.unknown != nil {
		r.c.Note(noPositionRecord, recordName(r.count))
		return nil
	}
	if r.columns.unitErr != nil {
		return r.columns.unitErr
	}
	if r.found && r.columns.crs != r.c.file.CRS {
		return fmt.Errorf("%s names its coordinates differently from those before it; "+
			"use one kind, or name it in %s.columns", recordName(r.count), r.c.Section)
	}
	if !r.found {
		r.c.warnOfGuessedColumns(r.columns, r.keys)
		r.c.noteHeightUnit(r.keys, r.columns.z)
		r.c.noteUsedColumns(fields, r.columns)
	}
	r.found = true
	r.c.file.CRS = r.columns.crs
	if !r.c.Accepts(fields) {
		return nil
	}
	if len(r.pending) >= r.c.limits.nodes {
		return reading.TooMany(r.c.limits.nodes, "nodes")
	}
	cells := lists.Map(fields, func(field reading.Property) string { return strings.TrimSpace(field.Value) })
	record := pendingRecord{number: r.count, key: key, id: cmp.Or(table.CellAt(cells, r.columns.id), key)}
	place := record.name
	var warning reading.WarningKind
	record.x, record.y, warning = r.columns.joinedAngles(cells)
	if warning != "" {
		r.c.Note(warning, place())
	}
	if r.watch == nil {
		r.watch = r.c.watch(r.keys, r.columns)
	}
	r.watch.see(cells, record.x, record.y)
	r.decimal.See(record.x, place)
	r.decimal.See(record.y, place)
	record.z = table.CellAt(cells, r.columns.z)
	if r.c.wantsHeights {
		r.decimal.See(record.z, place)
	}
	if r.c.keepsProperties || r.c.wantsFloors {
		record.fields = slices.Clone(fields)
	}
	r.pending = append(r.pending, record)
	return nil
}
