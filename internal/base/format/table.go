package format

import (
	"fmt"
	"strings"
	"text/tabwriter"
)

// Table is rows of cells, of which the first holds the headings. A cell holds no tab or line end; Text sees to that.
type Table [][]string

// Add appends a row.
func (t *Table) Add(cells ...string) { *t = append(*t, cells) }

// Left lays the table out for a terminal, with its columns flush left.
func (t Table) Left() string { return t.aligned(0, "") }

// Right lays it out flush right, as suits figures. The last column, which may be words, stays flush left.
func (t Table) Right() string { return t.aligned(tabwriter.AlignRight, "  ") }

func (t Table) aligned(flags uint, beforeLast string) string {
	var text strings.Builder
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', flags)
	for _, row := range t {
		last := len(row) - 1
		for _, cell := range row[:last] {
			fmt.Fprint(columns, cell, "\t")
		}
		fmt.Fprintln(columns, beforeLast+row[last])
	}
	_ = columns.Flush() // a Builder takes everything
	return text.String()
}

// Markdown lays the table out for a page of the docs.
func (t Table) Markdown() string {
	var text strings.Builder
	for i, row := range t {
		text.WriteString("| " + strings.Join(row, " | ") + " |\n")
		if i == 0 {
			text.WriteString(strings.Repeat("|---", len(row)) + "|\n")
		}
	}
	return text.String()
}
