package runfolder

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
)

// line builds one row of a CSV file. Each cell ends in a comma until the row is written.
type line []byte

func (l line) word(word string) line { return append(append(l, word...), ',') }

// id writes a user's text so that neither a CSV reader nor a spreadsheet misreads it.
func (l line) id(id string) line {
	for i := range len(id) {
		if c := id[i]; c <= ',' || i == 0 && c < 'A' {
			return l.word(quoted(format.EscapeCell(id)))
		}
	}
	return l.word(id)
}

func quoted(cell string) string {
	if strings.ContainsAny(cell, ",\"\r\n") || strings.TrimSpace(cell) != cell {
		return `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
	}
	return cell
}

// number leaves the cell empty for a value that is not finite.
func (l line) number(v float64) line {
	if math.Abs(v) < math.Inf(1) {
		l = strconv.AppendFloat(l, v, 'f', -1, 64)
	}
	return append(l, ',')
}

func (l line) count(n int) line { return append(strconv.AppendInt(l, int64(n), 10), ',') }
func (l line) flag(b bool) line { return append(strconv.AppendBool(l, b), ',') }

// writeTo ends the row, and returns its buffer for the next. A File keeps its first error.
func (l line) writeTo(w io.Writer) line {
	l[len(l)-1] = '\n'
	_, _ = w.Write(l)
	return l[:0]
}

// Row is one row of a run folder's table. A cell that cannot be read makes the row invalid.
type Row struct {
	columns, cells []string
	problem        string
}

// Reject marks the row as damaged, and so ends the reading.
func (r *Row) Reject(layout string, args ...any) {
	if r.problem == "" {
		r.problem = fmt.Sprintf(layout, args...)
	}
}

// IsRejected reports whether any cell so far could not be read.
func (r *Row) IsRejected() bool { return r.problem != "" }

// Has reports whether the table has a column.
func (r *Row) Has(column string) bool { return slices.Contains(r.columns, column) }

// Text returns a cell as the user wrote it.
func (r *Row) Text(column string) string {
	at := slices.Index(r.columns, column)
	if at < 0 {
		r.Reject("there is no column %s", column)
		return ""
	}
	return format.UnescapeCell(r.cells[at])
}

// Number reads a cell that must hold a number.
func (r *Row) Number(column string) float64 {
	v, err := strconv.ParseFloat(r.Text(column), 64)
	if err != nil || !(math.Abs(v) < math.Inf(1)) {
		r.Reject("%s is %q, not a number", column, r.Text(column))
		return 0
	}
	return v
}

// Optional returns nil for an empty cell or an absent column.
func (r *Row) Optional(column string) *float64 {
	if !r.Has(column) || r.Text(column) == "" {
		return nil
	}
	return new(r.Number(column))
}

// Flag reads true or false.
func (r *Row) Flag(column string) bool {
	b, err := strconv.ParseBool(r.Text(column))
	if err != nil {
		r.Reject("%s is %q, not true or false", column, r.Text(column))
	}
	return b
}

// ReadTable visits each valid row of a table. A *Damage error says where the valid rows end.
func ReadTable(dir, name string, visit func(*Row)) error {
	path := filepath.Join(dir, name)
	file, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("%w; give a folder that simd run wrote, with all its files", err)
	}
	defer func() { _ = file.Close() }() // only read
	cutAt, err := unterminatedEnd(file)
	if err != nil {
		return err
	}
	reader, row := csv.NewReader(file), Row{}
	reader.ReuseRecord = true
	for number := 1; ; number++ {
		row.cells, err = reader.Read()
		switch {
		case errors.Is(err, io.EOF) && number > 1:
			return nil
		case err != nil:
			row.Reject("%v", err)
		case reader.InputOffset() == cutAt:
			row.Reject("its last line is incomplete")
		case number == 1:
			row.columns = slices.Clone(row.cells)
		default:
			visit(&row)
		}
		if row.IsRejected() {
			return &Damage{path, number, row.problem}
		}
	}
}

// unterminatedEnd returns the size of a file whose last line has no newline, or else -1.
func unterminatedEnd(file *os.File) (int64, error) {
	info, err := file.Stat()
	if err != nil || info.Size() == 0 {
		return -1, err
	}
	var last [1]byte
	if _, err := file.ReadAt(last[:], info.Size()-1); err != nil || last[0] == '\n' {
		return -1, err
	}
	return info.Size(), nil
}
