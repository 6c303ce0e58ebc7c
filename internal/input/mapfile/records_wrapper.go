package mapfile

import (
	"errors"
	"slices"
	"strings"

	"thetanet/internal/input/reading"
)

// sensorLists are the usual names of a wrapper's member that holds the records.
var sensorLists = []string{"nodes", "sensors", "devices", "motes", "stations", "sites", "relays"}

// notSensors are members of a wrapper that hold numbers which could pass for positions.
var notSensors = []string{"origin", "size", "center", "centre", "bounds", "bbox", "range", "area",
	"links", "edges", "x", "y", "z", "lon", "lat"}

// memberKind is what a value has turned out to be.
type memberKind uint8

const (
	otherMember  memberKind = iota // a scalar, or a wrapper of records
	recordMember                   // with a position
	emptyMember                    // null, or an object or a list with no position in it
)

// value looks for records in the next value, which is the member key of its parent.
// An object in a list is expected to be a record; any other may be a wrapper.
func (r *recordReader) value(key string, top bool) (memberKind, error) {
	before, pairsBefore := r.count, r.pairs
	var isRecord bool
	var err error
	switch r.PeekKind() {
	case '[':
		err = r.list(key)
		isRecord = r.lastKey == key && r.pairs == pairsBefore+1
	case '{':
		isRecord, err = r.object(key, top)
	case 'n':
		err = r.SkipValue()
	default:
		text, err := r.scalar()
		r.c.unread.seeMember(key, text)
		return otherMember, err
	}
	switch {
	case isRecord:
		return recordMember, err
	case r.count == before:
		return emptyMember, err
	}
	return otherMember, err
}

func (r *recordReader) object(key string, top bool) (isRecord bool, err error) {
	raw, err := r.ReadValue()
	if err != nil {
		return false, err
	}
	var fields properties
	// A wrapper has too many fields for a record, or repeats them.
	if err := newJSONReader(raw).flatten("", &fields); errors.Is(err, reading.ErrNesting) {
		return false, err
	} else if err == nil && r.isRecord(key, fields, top) {
		return true, r.record(key, fields)
	}
	outer := r.jsonReader
	defer func() { r.jsonReader = outer }()
	r.jsonReader = newJSONReader(raw)
	return false, r.wrapper()
}

// wrapper reads an object's members. If some are records, it is keyed by id, and the others are missed.
func (r *recordReader) wrapper() error {
	var empty, reserved []string
	isKeyed := false
	err := r.members(func(name string) error {
		if slices.Contains(notSensors, strings.ToLower(name)) {
			if kind := r.PeekKind(); kind == '{' || kind == '[' {
				reserved = append(reserved, name)
			}
			return r.SkipValue()
		}
		kind, err := r.value(name, false)
		if kind == emptyMember {
			empty = append(empty, name)
		}
		isKeyed = isKeyed || kind == recordMember
		return err
	})
	if !isKeyed {
		return err
	}
	for _, name := range empty {
		r.c.Note(noPositionRecord, name)
	}
	for _, name := range reserved {
		r.c.Note(reservedMember, name)
	}
	return err
}

// isRecord distinguishes a record from a wrapper, whose positions lie in several of its
// members or in a list.
func (r *recordReader) isRecord(name string, fields properties, top bool) bool {
	r.findShape(fields)
	if r.unknown != nil {
		return false
	}
	path := strings.Split(r.keys[r.columns.x], ".")
	return r.isOwnPosition(name, path, top) && !r.repeatsPosition(path, top)
}

// repeatsPosition reports a list of positions.
func (r *recordReader) repeatsPosition(path []string, top bool) bool {
	for i, key := range r.keys {
		isInList := top && strings.HasSuffix(key, "."+path[len(path)-1]) && slices.Contains(r.keys[i+1:], key)
		if i != r.columns.x && (key == r.keys[r.columns.x] || isInList) {
			return true
		}
	}
	return false
}

// isOwnPosition takes the path to an x in the object of the given name.
func (r *recordReader) isOwnPosition(name string, path []string, top bool) bool {
	if len(path) == 1 || r.c.columns.X == r.keys[r.columns.x] {
		return true
	}
	if !isPositionKey(path[len(path)-2]) || len(path) > 3 {
		return false
	}
	if len(path) == 2 || isPositionKey(path[0]) {
		return true
	}
	// In a.position.x, a is a sensor's id if the object is known to hold several.
	return !top && !slices.Contains(sensorLists, strings.ToLower(name)) && !r.hasSiblingPosition(path)
}

// hasSiblingPosition reports a key that differs from a path only in its first step.
func (r *recordReader) hasSiblingPosition(path []string) bool {
	rest := strings.Join(path[1:], ".")
	return slices.ContainsFunc(r.keys, func(key string) bool {
		first, others, _ := strings.Cut(key, ".")
		return first != path[0] && others == rest
	})
}

func isPositionKey(key string) bool {
	return slices.Contains([]string{"position", "pos", "location", "loc", "coordinates", "coords", "coord",
		"xy", "geo", "gps", "point"}, strings.ToLower(key))
}
