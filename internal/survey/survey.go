// Package survey owns measured links: it reads tables and K7 traces as people save them, pools them, and
// turns them into a channel's trace. It knows nothing of scenarios, or of where the nodes stand.
package survey

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"thetanet/internal/format"
	"thetanet/internal/mapfile"
)

// The limits on a survey, beside those on any file.
const (
	MaxRows     = 20_000_000
	MaxNodes    = 100_000
	MaxChannels = 256
)

// AllChannels is the channel of a row that names none.
const AllChannels = -1

// Row is one measurement of a directed link.
type Row struct {
	Src, Dst int32
	Channel  int32
	// At counts from the survey's start.
	At time.Duration
	// Success is the share of frames that arrived, and RSSI their mean strength in dBm. Either may be NaN.
	Success, RSSI float64
	// Sent is 1 where the file has no counts.
	Sent float64
	// Span is the metres between the link's ends on the plan when it was measured, or NaN.
	Span float64
	// Rise is the metres by which the receiver then stood above the sender, or NaN.
	Rise float32
	// Spread is the deviation in dB of an RSSI that was predicted, and 0 of one that was measured.
	Spread float32
}

// Survey is what a file says of links.
type Survey struct {
	// Format is "K7" or "table".
	Format, SHA256 string
	// IDs names the nodes, in the order in which they first appear.
	IDs  []string
	Rows []Row
	// Channels lists those that rows name, in order.
	Channels []int32
	// TxPower is in dBm, and nil unless the file states it.
	TxPower  *float64
	Warnings []string

	// timeErr is a time that could not be read, which matters only to a replay of links that repeat.
	timeErr error
}

// Columns names a table's columns, by header or by number from 1. None leaves one unread.
type Columns struct{ Src, Dst, Channel, Time, Sent, Received, Success, RSSI string }

// None as the name of a column says that the table has no such column.
const None = "none"

// Options say how to read a survey.
type Options struct {
	// Section is the scenario's, whose keys the advice names.
	Section         string
	Encoding        string
	Filter, Exclude mapfile.Filter
	Columns         Columns
	// ColumnsKey is the key or the flag that sets Columns.
	ColumnsKey string
}

// Read reads a survey. Every error is a fault of the input, and a file with no link in it is one.
func Read(path string, options Options) (*Survey, error) {
	table, err := mapfile.ReadTable(path, options.table())
	s, err := fromTable(table, err, options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for i, warning := range s.Warnings {
		s.Warnings[i] = path + ": " + warning
	}
	return s, nil
}

// Parse is Read for bytes in memory.
func Parse(data []byte, options Options) (*Survey, error) {
	table, err := mapfile.ParseTable(data, options.table())
	return fromTable(table, err, options)
}

func (s *Survey) warn(layout string, args ...any) {
	s.Warnings = append(s.Warnings, fmt.Sprintf(layout, args...))
}

// OnChannel gives the survey of one channel.
func (s *Survey) OnChannel(channel int) (*Survey, error) {
	one := *s
	one.Channels = []int32{int32(channel)}
	one.Rows = slices.DeleteFunc(slices.Clone(s.Rows), func(r Row) bool {
		return r.Channel != AllChannels && int(r.Channel) != channel
	})
	if len(one.Rows) > 0 {
		return &one, nil
	}
	names := make([]string, len(s.Channels))
	for i, c := range s.Channels {
		names[i] = strconv.Itoa(int(c))
	}
	return nil, fmt.Errorf("the survey has no row for channel %d; choose among %s", channel, strings.Join(names, ", "))
}

// Match finds each of the survey's ids among some nodes', or gives -1. An id that has no exact
// match takes the one node that differs only in case, in leading zeros or in the marks of an address.
func (s *Survey) Match(nodes []string) (nodeOf []int, unknown []string) {
	const none, several = -1, -2
	exact, loose := make(map[string]int, len(s.IDs)), map[string]int{}
	nodeOf = slices.Repeat([]int{none}, len(s.IDs))
	for number, id := range s.IDs {
		exact[id] = number
	}
	var unmatched []int
	for node, id := range nodes {
		if number, found := exact[id]; found {
			nodeOf[number] = node
		} else {
			unmatched = append(unmatched, node)
		}
	}
	if !slices.Contains(nodeOf, none) {
		return nodeOf, nil
	}
	for _, node := range unmatched {
		key := looseID(nodes[node])
		if _, isTaken := loose[key]; isTaken {
			node = several
		}
		loose[key] = node
	}
	for number, id := range s.IDs {
		if nodeOf[number] != none {
			continue
		}
		if node, found := loose[looseID(id)]; found && node != several {
			nodeOf[number], loose[looseID(id)] = node, several
		} else {
			unknown = append(unknown, id)
		}
	}
	return nodeOf, unknown
}

func looseID(id string) string {
	id = strings.TrimSuffix(strings.ToLower(id), ".0")
	const shortestAddress = len("00:00:00:00:00:00")
	if len(id) >= shortestAddress {
		id = strings.NewReplacer(":", "", "-", "").Replace(id)
	}
	return strings.TrimLeft(id, "0")
}

// Some lists the first few of some ids, fit for a message.
func Some(ids []string) string {
	shown := slices.Clone(ids)
	for i := range min(len(shown), 10) {
		shown[i] = mapfile.Brief(shown[i])
	}
	return format.Some(shown)
}
