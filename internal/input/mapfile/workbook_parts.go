package mapfile

import (
	"fmt"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/rawfile"
)

// book is what the sheets of an .xlsx file share. The format is ECMA-376's SpreadsheetML. It is read as a stream,
// as a library that tells a cell's type and format holds every cell of the sheet, empty or not.
type book struct {
	archive *archive
	sheets  []sheetPart
	// sharedText is all the shared strings, and sharedEnds is where each of them ends.
	sharedText strings.Builder
	sharedEnds []int32
	formats    []numberFormat // by a cell's style
	isFrom1904 bool
}

type sheetPart struct {
	name, part string
	isHidden   bool
}

// relationship leads from one part to another. Its kind is the last word of its type, such as "worksheet".
type relationship struct{ id, kind, target string }

func errDamagedWorkbook(cause string) error {
	return fmt.Errorf("the workbook cannot be read (%s); save it again, or as CSV", format.Shorten(cause))
}

// partNamed gives a member's own spelling, as the names of parts ignore case, or "".
func (a *archive) partNamed(name string) string {
	unescaped, _ := url.PathUnescape(name) // "" names no member
	for _, member := range a.names {
		if strings.EqualFold(member, name) || strings.EqualFold(member, unescaped) {
			return member
		}
	}
	return ""
}

func (a *archive) walkPart(name string, visitor xmlVisitor) error {
	member := a.partNamed(name)
	if member == "" {
		return errDamagedWorkbook("it lacks " + name)
	}
	reader, err := a.open(member)
	if err == nil {
		defer reader.Close()
		err = walkXMLStream(reader, visitor)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", format.Shorten(name), err)
	}
	return nil
}

// relationshipsOf gives those of a part, or of the whole file for "".
func (a *archive) relationshipsOf(part string) (found []relationship, err error) {
	folder, name := path.Split(part)
	visit := func(at []string, attributes xmlAttributes) error {
		if !isAt(at, "Relationship") {
			return nil
		}
		target, isAbsolute := strings.CutPrefix(strings.ReplaceAll(attributes.get("Target"), `\`, "/"), "/")
		if !isAbsolute {
			target = path.Join(folder, target)
		}
		found = append(found, relationship{attributes.get("Id"), path.Base(attributes.get("Type")), target})
		return nil
	}
	err = a.walkPart(folder+"_rels/"+name+".rels", xmlVisitor{open: visit})
	return found, err
}

// relatedPart gives the member of a kind, or else the one of the usual name, or "".
func (a *archive) relatedPart(related []relationship, kind, usual string) string {
	for _, each := range related {
		if each.kind == kind && a.partNamed(each.target) != "" {
			return a.partNamed(each.target)
		}
	}
	return a.partNamed(usual)
}

// workbookPart gives the member that lists the sheets, or "".
func (a *archive) workbookPart() string {
	related, _ := a.relationshipsOf("") // most archives have none
	part := a.relatedPart(related, "officeDocument", "xl/workbook.xml")
	name := strings.ToLower(part)
	if rawfile.Extension(name) == ".xml" && (strings.HasPrefix(name, "xl/") || strings.Contains(name, "book")) {
		return part
	}
	return ""
}

func (a *archive) isWorkbook() bool { return a.workbookPart() != "" }

func openBook(a *archive) (*book, error) {
	b := &book{archive: a}
	part := a.workbookPart()
	related, err := a.relationshipsOf(part)
	if err != nil {
		return nil, err
	}
	if err := b.listSheets(part, related); err != nil {
		return nil, err
	}
	if shared := a.relatedPart(related, "sharedStrings", "xl/sharedStrings.xml"); shared != "" {
		if err := b.readSharedStrings(shared); err != nil {
			return nil, err
		}
	}
	if styles := a.relatedPart(related, "styles", "xl/styles.xml"); styles != "" {
		return b, b.readStyles(styles)
	}
	return b, nil
}

func (b *book) listSheets(part string, related []relationship) error {
	return b.archive.walkPart(part, xmlVisitor{open: func(at []string, attributes xmlAttributes) error {
		if isAt(at, "workbook", "workbookPr") {
			b.isFrom1904 = isTrue(attributes.get("date1904"))
		}
		if !isAt(at, "sheets", "sheet") {
			return nil
		}
		i := slices.IndexFunc(related, func(each relationship) bool { return each.id == attributes.get("id") })
		if i >= 0 && related[i].kind == "worksheet" {
			isHidden := strings.Contains(strings.ToLower(attributes.get("state")), "hidden")
			b.sheets = append(b.sheets, sheetPart{attributes.get("name"), related[i].target, isHidden})
		}
		return nil
	}})
}

// isStringText is true within a string's own text, and false within its phonetic reading.
func isStringText(at []string) bool { return isAt(at, "t") && !isAt(at, "rPh", "t") }

func (b *book) readSharedStrings(part string) error {
	return b.archive.walkPart(part, xmlVisitor{
		text: func(at []string, text []byte) {
			if isStringText(at) {
				b.sharedText.Write(text)
			}
		},
		close: func(at []string, _ []byte) error {
			if isAt(at, "si") {
				b.sharedEnds = append(b.sharedEnds, int32(b.sharedText.Len()))
			}
			return nil
		},
	})
}

func (b *book) sharedString(index string) (string, error) {
	i, err := strconv.Atoi(index)
	if err != nil || i < 0 || i >= len(b.sharedEnds) {
		return "", errDamagedWorkbook("a cell's text is missing")
	}
	start := int32(0)
	if i > 0 {
		start = b.sharedEnds[i-1]
	}
	return b.sharedText.String()[start:b.sharedEnds[i]], nil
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
	return b.archive.walkPart(part, xmlVisitor{open: func(at []string, attributes xmlAttributes) error {
		id := attributes.get("numFmtId")
		switch {
		case isAt(at, "numFmts", "numFmt"):
			custom[id] = formatOfCode(attributes.get("formatCode"))
		case isAt(at, "cellXfs", "xf") && len(b.formats) < mostStyles:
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
