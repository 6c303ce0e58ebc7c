package experiment

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"math"
	"strconv"

	"thetanet/internal/base/format"
)

// Table has a row for each measurement. A cell is a string, a bool, an int, a float64 or a setting.
type Table struct {
	Columns []string
	Rows    [][]any
}

// missing stands for a figure that does not exist, such as a lost message's stretch.
var missing = math.NaN()

// setting is a number that the user gave, and is shown as given.
type setting float64

func (t *Table) add(cells ...any) { t.Rows = append(t.Rows, cells) }

// CSV returns every digit, and leaves a missing figure's cell empty.
func (t *Table) CSV() []byte {
	var text bytes.Buffer
	_ = csv.NewWriter(&text).WriteAll(t.records(-1)) // a Buffer cannot fail
	return text.Bytes()
}

// Text lays the table out for a terminal.
func (t *Table) Text() string {
	table := format.Table(t.records(4))
	for _, row := range table[1:] {
		for i, cell := range row[:len(row)-1] {
			row[i] = cmp.Or(cell, "-")
		}
	}
	return table.Right()
}

func (t *Table) records(decimals int) [][]string {
	records := [][]string{t.Columns}
	for _, row := range t.Rows {
		record := make([]string, len(row))
		for i, cell := range row {
			if figure, isFigure := cell.(float64); !isFigure {
				record[i] = fmt.Sprint(cell)
			} else if !math.IsNaN(figure) {
				record[i] = strconv.FormatFloat(figure, 'f', decimals, 64)
			}
		}
		records = append(records, record)
	}
	return records
}
