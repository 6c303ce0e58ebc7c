package table

import (
	"fmt"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/input/rawfile"
	"thetanet/internal/input/reading"
	"thetanet/internal/input/xmlwalk"
)

// IsWorkbook recognises an .xlsx file.
func IsWorkbook(a *rawfile.Archive) bool { return (&book{archive: a}).workbookPart() != "" }

// Sheets returns the sheets that have values, or those of them that the filter names.
func Sheets(a *rawfile.Archive, state *reading.State) (sheets []Sheet, areNamed bool, err error) {
	b, err := openBook(a)
	if err != nil {
		return nil, false, err
	}
	names := lists.Map(b.sheets, func(s Sheet) string { return s.Name })
	wanted := state.Filter["sheet"]
	named := state.TakePartFilter("sheet", names)
	if err := state.CheckPartFilter("sheet", names); err != nil {
		return nil, false, err
	}
	for _, name := range wanted {
		isIt := func(each string) bool { return reading.IsAmong(each, []string{name}) }
		if named != nil && !slices.ContainsFunc(names, isIt) {
			state.Warn("no sheet is named %q; %s.filter may choose among %s",
				format.Shorten(name), state.Section, reading.List(names))
		}
	}
	room := a.Limit
	for _, listed := range b.sheets {
		if named != nil && !slices.Contains(named, listed.Name) {
			continue
		}
		s, err := b.readSheet(listed, room)
		if err != nil {
			return nil, false, err
		}
		if s.Text != "" {
			sheets = append(sheets, s)
		}
		room -= len(s.Text)
	}
	return sheets, named != nil, nil
}

// NoteLeftOut warns of a sheet that is not read, whether or not the filter has named it.
func (s Sheet) NoteLeftOut(state *reading.State, isNamed bool) {
	if isNamed {
		state.Note("left out <sheet> with no table of the kind that is needed", s.Name)
		return
	}
	state.Note("left out <other sheet> (a filter such as {sheet: [A, B]} reads several, "+
		"and {sheet: NAME} chooses one)", s.Name)
}

// NoteHiddenRows warns that they are read like any other.
func (s Sheet) NoteHiddenRows(state *reading.State) {
	for _, row := range s.hiddenRows {
		state.Note("read <hidden row> too", "line "+strconv.Itoa(row))
	}
}

// WarnOfMergedCells ignores the title and the header, where merging loses nothing.
func (s Sheet) WarnOfMergedCells(state *reading.State, headerRow int) {
	var merged format.Tally
	for _, each := range s.merged {
		if each.lastRow > headerRow {
			merged.Add(state.InSheet(each.cells))
		}
	}
	if merged.Count > 0 {
		state.Warn("cells are merged across rows, and only the first of those rows has the value: %s; "+
			"unmerge and fill them", &merged)
	}
}

// book is what the sheets of an .xlsx file share. The format is ECMA-376's SpreadsheetML. It is read as a stream,
// as a library that reports a cell's type and format holds every cell of the sheet, empty or not.
type book struct {
	archive *rawfile.Archive
	sheets  []Sheet // not yet read
	// sharedText is all the shared strings, and string i lies between sharedBounds i and i+1.
	sharedText   strings.Builder
	sharedBounds []int32
	formats      []numberFormat // by a cell's style
	isFrom1904   bool
}

// relationship leads from one part to another. Its kind is the last word of its type, such as "worksheet".
type relationship struct{ id, kind, target string }

func errDamagedWorkbook(cause string) error {
	return fmt.Errorf("the workbook cannot be read (%s); save it again, or as CSV", format.Shorten(cause))
}

// partNamed returns a member's own spelling, as the names of parts ignore case, or "".
func (b *book) partNamed(name string) string {
	unescaped, _ := url.PathUnescape(name) // "" names no member
	for _, member := range b.archive.Names {
		if strings.EqualFold(member, name) || strings.EqualFold(member, unescaped) {
			return member
		}
	}
	return ""
}

func (b *book) walkPart(name string, visitor xmlwalk.Visitor) error {
	member := b.partNamed(name)
	if member == "" {
		return errDamagedWorkbook("it lacks " + name)
	}
	reader, err := b.archive.Open(member)
	if err == nil {
		defer reader.Close()
		err = xmlwalk.Walk(reader, visitor)
	}
	return reading.ErrorAt(format.Shorten(name), err)
}

// relationshipsOf returns those of a part, or of the whole file for "".
func (b *book) relationshipsOf(part string) (found []relationship, err error) {
	folder, name := path.Split(part)
	visit := func(at []string, attributes xmlwalk.Attributes) error {
		if !xmlwalk.IsAt(at, "Relationship") {
			return nil
		}
		target, isAbsolute := strings.CutPrefix(strings.ReplaceAll(attributes.Get("Target"), `\`, "/"), "/")
		if !isAbsolute {
			target = path.Join(folder, target)
		}
		found = append(found, relationship{attributes.Get("Id"), path.Base(attributes.Get("Type")), target})
		return nil
	}
	err = b.walkPart(folder+"_rels/"+name+".rels", xmlwalk.Visitor{Open: visit})
	return found, err
}

// relatedPart returns the member of a kind, or else the one of the usual name, or "".
func (b *book) relatedPart(related []relationship, kind, usual string) string {
	for _, each := range related {
		if each.kind == kind && b.partNamed(each.target) != "" {
			return b.partNamed(each.target)
		}
	}
	return b.partNamed(usual)
}

// workbookPart returns the member that lists the sheets, or "".
func (b *book) workbookPart() string {
	related, _ := b.relationshipsOf("") // most archives have none
	part := b.relatedPart(related, "officeDocument", "xl/workbook.xml")
	name := strings.ToLower(part)
	if rawfile.Extension(name) == ".xml" && (strings.HasPrefix(name, "xl/") || strings.Contains(name, "book")) {
		return part
	}
	return ""
}

func openBook(a *rawfile.Archive) (*book, error) {
	b := &book{archive: a, sharedBounds: []int32{0}}
	part := b.workbookPart()
	related, err := b.relationshipsOf(part)
	if err != nil {
		return nil, err
	}
	if err := b.listSheets(part, related); err != nil {
		return nil, err
	}
	if shared := b.relatedPart(related, "sharedStrings", "xl/sharedStrings.xml"); shared != "" {
		if err := b.readSharedStrings(shared); err != nil {
			return nil, err
		}
	}
	if styles := b.relatedPart(related, "styles", "xl/styles.xml"); styles != "" {
		return b, b.readStyles(styles)
	}
	return b, nil
}

func (b *book) listSheets(part string, related []relationship) error {
	return b.walkPart(part, xmlwalk.Visitor{Open: func(at []string, attributes xmlwalk.Attributes) error {
		if xmlwalk.IsAt(at, "workbook", "workbookPr") {
			b.isFrom1904 = IsTrue(attributes.Get("date1904"))
		}
		if !xmlwalk.IsAt(at, "sheets", "sheet") {
			return nil
		}
		i := slices.IndexFunc(related, func(each relationship) bool { return each.id == attributes.Get("id") })
		if i >= 0 && related[i].kind == "worksheet" {
			isHidden := strings.Contains(strings.ToLower(attributes.Get("state")), "hidden")
			sheet := Sheet{Name: attributes.Get("name"), IsHidden: isHidden, part: related[i].target}
			b.sheets = append(b.sheets, sheet)
		}
		return nil
	}})
}

// isStringText is true within a string's own text, and false within its phonetic reading.
func isStringText(at []string) bool { return xmlwalk.IsAt(at, "t") && !xmlwalk.IsAt(at, "rPh", "t") }

func (b *book) readSharedStrings(part string) error {
	return b.walkPart(part, xmlwalk.Visitor{
		Text: func(at []string, text []byte) {
			if isStringText(at) {
				b.sharedText.Write(text)
			}
		},
		Close: func(at []string, _ []byte) error {
			if xmlwalk.IsAt(at, "si") {
				b.sharedBounds = append(b.sharedBounds, int32(b.sharedText.Len()))
			}
			return nil
		},
	})
}

func (b *book) sharedString(index string) (string, error) {
	i, err := strconv.Atoi(index)
	if err != nil || i < 0 || i >= len(b.sharedBounds)-1 {
		return "", errDamagedWorkbook("a cell's text is missing")
	}
	return b.sharedText.String()[b.sharedBounds[i]:b.sharedBounds[i+1]], nil
}

var escapedCharacter = regexp.MustCompile(`_x[[:xdigit:]]{4}_`)

// unescaped reads the likes of _x000D_, which stand for what XML cannot hold.
func unescaped(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapedCharacter.ReplaceAllStringFunc(text, func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16) // the pattern has made sure of the digits
		return string(rune(code))
	})
}

func (b *book) readStyles(part string) error {
	custom := map[string]numberFormat{}
	return b.walkPart(part, xmlwalk.Visitor{Open: func(at []string, attributes xmlwalk.Attributes) error {
		id := attributes.Get("numFmtId")
		switch {
		case xmlwalk.IsAt(at, "numFmts", "numFmt"):
			custom[id] = formatOfCode(attributes.Get("formatCode"))
		case xmlwalk.IsAt(at, "cellXfs", "xf") && len(b.formats) < mostStyles:
			format, isCustom := custom[id]
			if !isCustom {
				format = builtInFormat(id)
			}
			b.formats = append(b.formats, format)
		}
		return nil
	}})
}

// mostStyles is far more than the 65,490 that Excel allows.
const mostStyles = 1 << 20
