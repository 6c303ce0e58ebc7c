package survey

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/plane"
	"thetanet/internal/input/table"
)

// reader turns a table's rows into a survey's.
type reader struct {
	Survey
	columnSet
	options    Options
	table      *table.Table
	numbers    map[string]int32
	clock      clock
	separators separatorEvidence
	// sequenceNumbers has one for each row, if there is such a column. sequenceErr is the first invalid one.
	sequenceNumbers []int64
	sequenceErr     error
	// roundThousands indexes those like 1.000, which is a thousand if others, like 1.001, show that a point groups.
	roundThousands []int
	pointGroups    bool

	// bareRatios lists the rows whose PDR is still a bare number from a column of ratios.
	bareRatios                            []int32
	loops, blanks, noEndpoint, overcounts format.Tally
	// placeholderRows counts the rows with frames whose RSSI was a placeholder.
	placeholderRows int
	powers          map[float64]bool
}

// opener reads a file up to its header.
type opener func(table.Options) (*table.Table, error)

func read(open opener, options Options) (*Survey, error) {
	r := newReader(options)
	readRows := r.readTable
	// A matrix of nodes called a and b also passes for a table.
	if err := r.openTable(open); err != nil || strings.EqualFold(r.table.Header[r.dst], "b") {
		asMatrix := newReader(options)
		if readCells := asMatrix.openMatrix(open); readCells != nil {
			r, readRows = asMatrix, readCells
		} else if err != nil {
			return nil, err
		}
	}
	for _, step := range []func() error{
		readRows, r.checkNotEmpty, r.resolvePDRUnit, r.checkCounts, r.checkRSSI, r.resolveTimes,
		r.poolPackets, r.checkOffset, r.warnOfUnreadColumns, r.warnOfSimilarIDs,
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	r.finish()
	survey := r.Survey // a copy, so that the file's text can be freed
	survey.SHA256 = r.table.SHA256
	return &survey, nil
}

func newReader(options Options) *reader {
	return &reader{options: options, numbers: map[string]int32{}, powers: map[float64]bool{}}
}

func (r *reader) openTable(open opener) (err error) {
	r.table, err = open(r.options.table())
	if noHeader, ok := errors.AsType[*table.NoHeaderError](err); ok {
		return fmt.Errorf("no header names a link's ends, as src and dst do; %w. Rename the columns, "+
			"or name or number them in %s; "+
			"a matrix needs the nodes' ids in its first row and its first column, and numbers in its other cells",
			noHeader, r.options.ColumnsKey)
	} else if err != nil {
		return err
	}
	r.Format = Table
	if err := r.chooseColumns(); err != nil {
		return err
	}
	r.clock = newClock(cell(r.table.Header, r.time))
	r.readK7Header()
	return nil
}

func (r *reader) readTable() error { return r.table.Each(r.isData, r.row) }

func (r *reader) chooseColumns() (err error) {
	header := r.table.Header
	among := &table.NoHeaderError{Likeliest: header}
	if r.columnSet, err = findColumns(header, r.options.Columns, r.table.Column); err != nil {
		return fmt.Errorf("%w; %w; fix %s", err, among, r.options.ColumnsKey)
	}
	switch {
	case r.src == r.dst:
		return fmt.Errorf("src and dst are one column; fix %s", r.options.ColumnsKey)
	case r.sent >= 0 && r.received >= 0, r.received >= 0 && r.lost >= 0:
		r.pdr, r.loss = -1, -1
	case r.pdr >= 0:
		r.ignoreCounts()
		r.loss = -1
	case r.loss >= 0:
		r.ignoreCounts()
	case r.rssi < 0 && r.sequence < 0 && r.received < 0 && min(r.sent, r.lost) < 0:
		return r.errUnmeasured()
	case r.received < 0 && min(r.sent, r.lost) < 0:
		r.lost = -1
	}
	return nil
}

func (r *reader) errUnmeasured() error {
	return fmt.Errorf("no column measures a link, as pdr, sent and received, or rssi would; %w; name one in %s",
		&table.NoHeaderError{Likeliest: r.table.Header}, r.options.ColumnsKey)
}

func (s columnSet) hasPDR() bool { return max(s.pdr, s.loss, s.received, s.lost) >= 0 }

func cell(cells []string, column int) string {
	if column < 0 || column >= len(cells) {
		return ""
	}
	return cells[column]
}

func (r *reader) isData(cells []string) bool {
	hasValue := func(column int) bool { return isValue(cell(cells, column)) }
	return cell(cells, r.src) != "" && cell(cells, r.dst) != "" &&
		slices.ContainsFunc([]int{r.received, r.lost, r.pdr, r.loss, r.rssi, r.sequence}, hasValue)
}

func (r *reader) row(line int, cells []string) error {
	if len(r.Rows) == MaxRows {
		return fmt.Errorf("more than the limit of %d rows; keep one channel, or a shorter time", MaxRows)
	}
	place := func() string { return fmt.Sprintf("line %d", line) }
	row := Row{PDR: math.NaN()}
	var err error
	if row.RSSI, err = r.number(cells, r.rssi, table.Decimal, "dBm"); err != nil {
		return err
	}
	isBare, err := r.readPDR(cells, &row, place)
	if err != nil {
		return err
	}
	src, dst := table.ID(cell(cells, r.src)), table.ID(cell(cells, r.dst))
	switch {
	case r.Format == K7 && (isMissingEndpoint(src) || isMissingEndpoint(dst)):
		r.noEndpoint.Add(place())
		return nil
	case row.Sent == 0, math.IsNaN(row.RSSI) && (math.IsNaN(row.PDR) || src+dst == "" && !r.hasPDR()):
		r.blanks.Add(place())
		return nil
	case src == "" || dst == "":
		return errors.New("a link needs the ids of both its ends; fill them in, or remove the row")
	case src == dst:
		r.loops.Add(place())
		return nil
	}
	var errs [4]error
	row.Src, errs[0] = r.numberOf(src)
	row.Dst, errs[1] = r.numberOf(dst)
	row.Channel, errs[2] = r.readChannel(cells)
	errs[3] = cmp.Or(r.readFitted(cells, &row), r.readPower(cells))
	if err := cmp.Or(errs[:]...); err != nil {
		return err
	}
	r.readTime(cells, &row, place)
	if r.sequence >= 0 {
		r.readSequence(cells, place)
	}
	if isBare {
		r.bareRatios = append(r.bareRatios, int32(len(r.Rows)))
	}
	r.Rows = append(r.Rows, row)
	return nil
}

// number returns NaN for a cell with no value, or a column that is absent.
func (r *reader) number(cells []string, column int, parse func(string) (float64, bool), unit string) (float64, error) {
	text := cell(cells, column)
	if len(text) > len(unit) && strings.EqualFold(text[len(text)-len(unit):], unit) {
		text = strings.TrimSpace(text[:len(text)-len(unit)])
	}
	if text == "" {
		return math.NaN(), nil
	}
	if value, ok := parse(text); ok && math.Abs(value) <= plane.MaxCoordinate {
		return value, nil
	}
	// The mean of no frames is NaN to a script, and an error to a spreadsheet.
	if table.IsMissing(text) || slices.Contains([]string{"nan", "-inf", "#div/0!"}, strings.ToLower(text)) {
		return math.NaN(), nil
	}
	if r.Format == Matrix {
		return 0, fmt.Errorf("%q is not a number; correct it, or empty the cell", format.Shorten(text))
	}
	return 0, fmt.Errorf("%q in the column %q is not a number; fix it, or choose other columns in %s",
		format.Shorten(text), format.Shorten(r.table.Header[column]), r.options.ColumnsKey)
}

// readPDR reports whether it has left a bare number, which only the whole column shows to be a ratio or per cent.
func (r *reader) readPDR(cells []string, row *Row, place func() string) (isBare bool, err error) {
	sent, sentErr := r.number(cells, r.sent, table.Whole, "")
	received, receivedErr := r.number(cells, r.received, countOrFlag, "")
	lost, lostErr := r.number(cells, r.lost, countOrFlag, "")
	column := max(r.pdr, r.loss)
	ratio, ratioErr := r.number(cells, column, ratioOrFlag, "%")
	if err := cmp.Or(sentErr, receivedErr, lostErr, ratioErr); err != nil {
		return false, err
	}
	if sent < 0 || received < 0 || lost < 0 || ratio < 0 {
		return false, errors.New("a count or a ratio is below 0; fix or remove it")
	}
	if r.sent < 0 {
		sent = received + lost
	} else if r.received < 0 {
		received = max(0, sent-lost)
	}
	row.Sent = sent
	if math.IsNaN(sent) {
		row.Sent = 1
	}
	switch {
	case column >= 0 && strings.HasSuffix(cell(cells, column), "%"):
		if ratio > 100*maxRatio {
			return false, fmt.Errorf("%g%% is not a valid PDR; fix or remove it", ratio)
		}
		row.PDR = r.asPDR(ratio / 100)
	case column >= 0:
		row.PDR = ratio
		return !math.IsNaN(ratio), nil
	case r.received < 0 && r.lost < 0:
		if r.rssi < 0 {
			row.PDR = 1 // a row of a log that has only sequence numbers
		} else if math.IsNaN(row.RSSI) {
			row.PDR = 0
		}
	case math.IsNaN(sent) && received > 1 && r.sent >= 0:
		return false, fmt.Errorf("%g frames arrived, but the column %q has no value; fill it in, or remove the row",
			received, format.Shorten(r.table.Header[r.sent]))
	case math.IsNaN(sent) && received > 1:
		return false, fmt.Errorf("%g frames arrived, but no column says how many were sent; "+
			"add one, or name it as sent in %s", received, r.options.ColumnsKey)
	case received > maxRatio*row.Sent && row.Sent > 0:
		return false, fmt.Errorf("%g frames arrived of %g sent; fix it, or choose other columns in %s",
			received, row.Sent, r.options.ColumnsKey)
	default:
		if received > row.Sent && row.Sent > 0 {
			r.overcounts.Add(place())
		}
		row.PDR = min(1, received/row.Sent)
	}
	return false, nil
}

var countOrFlag, ratioOrFlag = orFlag(table.Whole), orFlag(table.Decimal)

// orFlag also reads the words that say whether one packet arrived.
func orFlag(parse func(string) (float64, bool)) func(string) (float64, bool) {
	return func(text string) (float64, bool) {
		if value, ok := parse(text); ok {
			return value, true
		}
		word := strings.ToLower(text)
		if word == "true" || word == "yes" {
			return 1, true
		}
		return 0, word == "false" || word == "no"
	}
}

// maxRatio is how far duplicates may push a ratio above 1.
const maxRatio = 1.5

func (r *reader) asPDR(ratio float64) float64 {
	if r.loss >= 0 {
		return 1 - min(ratio, 1)
	}
	return min(ratio, 1)
}

func (r *reader) numberOf(id string) (int32, error) {
	if number, isKnown := r.numbers[id]; isKnown {
		return number, nil
	}
	// A script that has met a gap writes all its whole numbers as 7.0.
	plain, isDecimal := strings.CutSuffix(id, ".0")
	if isDecimal && plain != "" && strings.Trim(plain, "0123456789") == "" {
		return r.numberOf(plain)
	}
	if len(r.IDs) == MaxNodes {
		return 0, fmt.Errorf("more than the limit of %d nodes; check the columns of src and dst", MaxNodes)
	}
	id = strings.Clone(id)
	r.numbers[id] = int32(len(r.IDs))
	r.IDs = append(r.IDs, id)
	return r.numbers[id], nil
}

func (r *reader) readChannel(cells []string) (int32, error) {
	value, err := r.number(cells, r.channel, table.Whole, "MHz")
	if err != nil || math.IsNaN(value) {
		return AllChannels, err
	}
	if value >= 2405 && value <= 2480 && math.Mod(value, 5) == 0 {
		value = 11 + (value-2405)/5 // IEEE 802.15.4's centre frequencies, in MHz
	}
	if value < 0 || value > math.MaxUint16 || value != math.Trunc(value) {
		return 0, fmt.Errorf("%g is not the number of a channel; fix it, or set channel to none in %s",
			value, r.options.ColumnsKey)
	}
	channel := int32(value)
	if at, isKnown := slices.BinarySearch(r.Channels, channel); !isKnown {
		r.Channels = slices.Insert(r.Channels, at, channel)
	}
	if len(r.Channels) > MaxChannels {
		return 0, fmt.Errorf("more than the limit of %d channels; check that column", MaxChannels)
	}
	return channel, nil
}

// readFitted reads the columns that a calibration adds.
func (r *reader) readFitted(cells []string, row *Row) error {
	span, spanErr := r.number(cells, r.span, table.Decimal, "m")
	rise, riseErr := r.number(cells, r.rise, table.Decimal, "m")
	stdDev, stdDevErr := r.number(cells, r.stdDev, table.Decimal, "dB")
	if stdDev < 0 {
		return errors.New("a predicted_spread is below 0; fix or remove it")
	}
	row.Span, row.Rise = span, float32(rise)
	if stdDev > 0 {
		row.StdDev = float32(stdDev)
	}
	return cmp.Or(spanErr, riseErr, stdDevErr)
}

func (r *reader) readPower(cells []string) error {
	power, err := r.number(cells, r.power, table.Decimal, "dBm")
	if err != nil || math.IsNaN(power) || len(r.powers) >= 2 || r.powers[power] {
		return err
	}
	r.powers[power] = true
	if heading := r.table.Header[r.power]; strings.HasSuffix(format.PlainName(heading), "mw") {
		power = math.Round(1000*math.Log10(max(power, 1e-9))) / 100
	}
	r.TxPower = new(power)
	return nil
}

func (r *reader) finish() {
	r.Warnings = append(r.table.Warnings(r.IDs), r.Warnings...)
	for _, skipped := range []struct {
		tally *format.Tally
		text  string
	}{
		{&r.blanks, "skipped %s with no measurement: %s"},
		{&r.noEndpoint, "skipped %s with no src or dst, which K7 allows for a mean over several links: %s"},
		{&r.loops, "skipped %s from a node to itself: %s"},
		{&r.overcounts, "took %s with more frames received than sent as 100%%: %s"},
	} {
		if skipped.tally.Count > 0 {
			r.warn(skipped.text, skipped.tally.Of("row"), skipped.tally)
		}
	}
	if len(r.powers) > 1 {
		r.TxPower = nil
		r.warn("rows that were sent at different powers are pooled; keep those of one power")
	}
	const minPower, maxPower = -60, 40 // dBm, as a scenario takes
	if r.TxPower != nil && (*r.TxPower < minPower || *r.TxPower > maxPower) {
		r.warn("its power of %g is not in dBm, and is ignored; %s.tx_power states it", *r.TxPower, r.options.Section)
		r.TxPower = nil
	}
	hasPDR := r.hasPDR() || r.Format == PacketLog
	if !hasPDR && r.Format != Matrix {
		r.warn("no column gives the PDR, so it is derived from the RSSI; "+
			"if there is one, name it as success in %s, or a packet log's sequence numbers as sequence",
			r.options.ColumnsKey)
	}
	uncounted := lists.Count(r.Rows, func(row Row) bool { return math.IsNaN(row.PDR) })
	if hasPDR && uncounted > 0 {
		r.warn("the PDR is missing in %s, and is derived from the RSSI there", format.Counted(uncounted, "row"))
	}
	unknown := lists.Count(r.Rows, func(row Row) bool { return row.PDR > 0 && math.IsNaN(row.RSSI) })
	if r.rssi >= 0 && unknown > r.placeholderRows {
		r.warn("frames arrived but have no RSSI in %s", format.Counted(unknown, "row"))
	}
}
