package table

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

// tableOf reads a table whose header starts with "id", as rows parted by "|" and cells by ";".
func tableOf(t *testing.T, data string, filter Filter) (rows string, warnings []string) {
	t.Helper()
	isHeader := func(cells []string) bool { return FindColumn(cells, []string{"id"}) >= 0 }
	table, err := Parse([]byte(data), Options{Filter: filter, IsHeader: isHeader})
	if err != nil {
		return err.Error(), nil
	}
	rows = strings.Join(table.Header, ";")
	err = table.Each(func([]string) bool { return true }, func(_ int, cells []string) error {
		rows += "|" + strings.Join(cells, ";")
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return rows, table.Warnings(nil)
}

// styledCell gives a workbook, as another program writes it, with one value in a format of a number or a code.
func styledCell(t *testing.T, value, format any, isFrom1904 bool) string {
	file := excelize.NewFile()
	style := &excelize.Style{}
	if code, isCode := format.(string); isCode {
		style.CustomNumFmt = &code
	} else {
		style.NumFmt = format.(int)
	}
	styleID, styleErr := file.NewStyle(style)
	for _, err := range []error{
		styleErr,
		file.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &isFrom1904}),
		file.SetSheetRow("Sheet1", "A1", &[]any{"id", "value"}),
		file.SetSheetRow("Sheet1", "A2", &[]any{"a", value}),
		file.SetCellStyle("Sheet1", "B2", "B2", styleID),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	data, err := file.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return data.String()
}

func TestACellsFormatGivesItsMeaningAndNeverRoundsIt(t *testing.T) {
	for _, e := range []struct {
		value, format any
		want          string
	}{
		{53.381129, 2, "53.381129"},
		{53.381129, "0.0", "53.381129"},
		{-1234.5678, `#,##0.0;[Red]\(#,##0.0\)`, "-1234.5678"},
		{0.30000000000000004, 0, "0.3"},
		{int64(12345678901234567), 0, "12345678901234567"},
		{36000, 0, "36000"},
		{36000, `0 "days"`, "36000"},
		{36000, `General\ \s`, "36000"},
		{0.00001, 11, "0.00001"},
		{7, "000", "007"},
		{0.07, 9, "7%"},
		{0.905, "0.0%", "90.5%"},
		{90, `0"%"`, "90"},
		{12.25, `0.0" ft"`, "12.25 ft"},
		{33.5, `0.000"° S"`, "33.5° S"},
		{14.0 / 24, 21, "14:00:00"},
		{14.0 / 24, `[$-409]h:mm\ AM/PM`, "14:00:00"},
		{330.5 / 86400, 47, "00:05:30.5"},
		{26.5 / 24, 46, "26:30:00"},
		{26.5 / 24, "[mm]", "26:30:00"},
		{26.5 / 24, 20, "26:30:00"},
		{45382, 14, "2024-03-31"},
		{45382.5, "dd/mm/yyyy", "2024-03-31 12:00:00"},
		{45382.5, "hh:mm", "2024-03-31 12:00:00"},
		{time.Date(2024, 3, 31, 14, 5, 0, 250e6, time.UTC), 22, "2024-03-31 14:05:00.25"},
		{true, 0, "TRUE"},
		{false, 0, "FALSE"},
		{"007", 14, "007"},
	} {
		if got, _ := tableOf(t, styledCell(t, e.value, e.format, false), nil); got != "id;value|a;"+e.want {
			t.Errorf("%v as %v: got %s, want %s", e.value, e.format, got, e.want)
		}
	}
	if got, _ := tableOf(t, styledCell(t, 45382-1462, 14, true), nil); got != "id;value|a;2024-03-31" {
		t.Errorf("counted from 1904: got %s", got)
	}
}

// workbook returns an .xlsx file whose sheets, S1, S2 and so on, have rows separated by "|" and cells by ";".
func workbook(t *testing.T, sheets ...string) string {
	file := excelize.NewFile()
	for i, text := range sheets {
		name := fmt.Sprint("S", i+1)
		_, err := file.NewSheet(name)
		for row, line := range strings.Split(text, "|") {
			cells := strings.Split(line, ";")
			err = errors.Join(err, file.SetSheetRow(name, fmt.Sprint("A", row+1), &cells))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	data, err := file.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return data.String()
}

func TestAnyTableInSeveralRowsOfHeaderOrSheets(t *testing.T) {
	both := Filter{"sheet": {"S1", "S2"}}
	for _, e := range []struct {
		text          string
		filter        Filter
		want, warning string
	}{
		{text: "id,time,rssi\n,ms,(dBm)\na,1,2", want: "id;time (ms);rssi (dBm)|a;1;2"},
		{text: "id,time\n-,ms\na,1\nb,2", filter: Filter{"time": {"2"}}, want: "id;time (ms)|b;2"},
		{text: "id,frames,\n,sent,received\na,1,2", want: "id;sent;received|a;1;2"},
		{text: "node,,pdr\nid,floor,\na,1,2", want: "id;floor;pdr|a;1;2"},
		{text: workbook(t, "id;v|a;1;see me|b;2"), want: "id;v|a;1|b;2"},
		{text: workbook(t, "id;v|a;1", "V;id|2;b"), filter: both, want: "id;v|a;1|b;2"},
		{text: workbook(t, "id;v|a;1", "id;v|b;2"), want: "id;v|a;1", warning: "other sheet"},
		{text: workbook(t, "id;v|a;1", "notes"), filter: both, want: "id;v|a;1", warning: "S2"},
		{text: workbook(t, "id;v|a;1", "id;w|b;2"), filter: both,
			want: `the sheet "S1" has the columns id, v, and "S2" has id, w; give the sheets the same headings`},
	} {
		got, warnings := tableOf(t, e.text, e.filter)
		all := strings.Join(warnings, "\n")
		if got != e.want || !strings.Contains(all, e.warning) || (all == "") != (e.warning == "") {
			t.Errorf("got %s with %q, want %s with %q", got, warnings, e.want, e.warning)
		}
	}
}
