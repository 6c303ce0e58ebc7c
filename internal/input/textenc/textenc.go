// Package textenc owns text encodings: it turns the bytes of a file, in any Unicode form or legacy code page, into
// UTF-8. It knows nothing of what the text says.
package textenc

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// ErrNotUTF8 marks text in a legacy code page that nothing names.
var ErrNotUTF8 = errors.New("the text is not UTF-8")

// BOM is the byte-order mark of UTF-8.
const BOM = "\xef\xbb\xbf"

// wideEncodings lists UTF-32 first, as its little-endian mark starts like UTF-16's.
var wideEncodings = []struct {
	mark     string
	lowByte  int // where in a unit an ASCII character lies
	encoding encoding.Encoding
}{
	{"\xff\xfe\x00\x00", 0, utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", 3, utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", 0, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"\xfe\xff", 1, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
}

var xmlEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)["']`)

// IsNamed reports whether a setting names an encoding, and does not leave it to be detected.
func IsNamed(name string) bool { return name != "" && name != "auto" }

// Decode returns text as UTF-8 with "\n" line ends and no byte-order mark. It tries the mark, then the zero bytes of
// UTF-16 and UTF-32, then the named encoding, then an XML declaration. Other text must be UTF-8, or the error wraps
// ErrNotUTF8. The result may share data's memory.
func Decode(data []byte, encoding string) ([]byte, error) {
	source, err := encodingOf(data, encoding)
	if err != nil {
		return nil, err
	}
	if source != nil && source != unicode.UTF8 {
		if data, err = source.NewDecoder().Bytes(data); err != nil {
			return nil, fmt.Errorf("the text cannot be decoded: %w", err)
		}
	}
	// DOS ends a file with Ctrl-Z, and some tools pad one with zeros.
	data = bytes.TrimRight(data, "\x1a\x00")
	for bytes.HasPrefix(data, []byte(BOM)) {
		data = data[len(BOM):]
	}
	data = withUnixLineEnds(data)
	if !utf8.Valid(data) {
		at := FirstInvalid(data)
		return nil, fmt.Errorf("line %d: %w (byte 0x%02X)", LineAt(data, at), ErrNotUTF8, data[at])
	}
	return data, nil
}

// DecodeOrGuess is Decode, but reads an unnamed code page as windows-1252, the commonest one.
func DecodeOrGuess(data []byte, encoding string) (text []byte, isGuessed bool, err error) {
	text, err = Decode(data, encoding)
	if !errors.Is(err, ErrNotUTF8) || IsNamed(encoding) {
		return text, false, err
	}
	if fixed, ok := withStrayBytesFixed(data); ok {
		text, err = Decode(fixed, "")
	} else {
		text, err = Decode(bytes.TrimPrefix(data, []byte(BOM)), "windows-1252")
	}
	return text, true, err
}

// IsSelfMarked reports Unicode text whose own bytes overrule any named encoding.
func IsSelfMarked(data []byte) bool {
	return bytes.HasPrefix(data, []byte(BOM)) || wideEncodingOf(data) != nil
}

// encodingOf returns nil for text that is taken as UTF-8.
func encodingOf(data []byte, name string) (encoding.Encoding, error) {
	named, err := Named(name)
	if err != nil {
		return nil, err
	}
	if bytes.HasPrefix(data, []byte(BOM)) {
		return nil, nil
	}
	if wide := wideEncodingOf(data); wide != nil {
		return wide, nil
	}
	if named != nil {
		return named, nil
	}
	// An editor that saves as UTF-8 leaves the old declaration in place.
	if match := xmlEncoding.FindSubmatch(Head(data)); match != nil && !utf8.Valid(data) {
		if declared := strings.ToLower(string(match[1])); !strings.HasPrefix(declared, "utf") {
			return encodingNamed(declared), nil
		}
	}
	return nil, nil
}

// Named returns the encoding that a setting names, or nil if it names none.
func Named(name string) (encoding.Encoding, error) {
	if !IsNamed(name) {
		return nil, nil
	}
	if found := encodingNamed(name); found != nil {
		return found, nil
	}
	return nil, fmt.Errorf("unknown encoding %q; use a name such as utf-8, windows-1252, windows-1251 or shift_jis",
		name)
}

// wideEncodingOf returns nil for text that is neither UTF-16 nor UTF-32.
func wideEncodingOf(data []byte) encoding.Encoding {
	for _, wide := range wideEncodings {
		if bytes.HasPrefix(data, []byte(wide.mark)) {
			return wide.encoding
		}
	}
	for _, wide := range wideEncodings {
		if mostlyASCII(data, len(wide.mark), wide.lowByte) {
			return wide.encoding
		}
	}
	return nil
}

func encodingNamed(name string) encoding.Encoding {
	if found, err := htmlindex.Get(name); err == nil && found != encoding.Replacement {
		return found
	}
	for _, spelling := range []string{name, strings.ReplaceAll(name, "-", "")} {
		if found, err := ianaindex.IANA.Encoding(spelling); err == nil && found != nil {
			return found
		}
	}
	return extraCodePage(name)
}

// mostlyASCII reports whether most of the first units have one non-zero byte, at lowByte.
func mostlyASCII(data []byte, unitSize, lowByte int) bool {
	units, ascii := 0, 0
	for data = Head(data); len(data) >= unitSize; data = data[unitSize:] {
		units++
		if data[lowByte] != 0 && bytes.Count(data[:unitSize], []byte{0}) == unitSize-1 {
			ascii++
		}
	}
	return 2*ascii > units
}

// withUnixLineEnds takes LF with any CRs before it, or a lone CR, as one line end.
func withUnixLineEnds(data []byte) []byte {
	if bytes.IndexByte(data, '\r') < 0 {
		return data
	}
	unix := make([]byte, 0, len(data))
	for {
		line, rest, found := bytes.Cut(data, []byte("\r"))
		unix = append(unix, line...)
		if !found {
			return unix
		}
		data = bytes.TrimLeft(rest, "\r")
		if !bytes.HasPrefix(data, []byte("\n")) {
			for range 1 + len(rest) - len(data) {
				unix = append(unix, '\n')
			}
		}
	}
}

// withStrayBytesFixed takes the odd foreign byte in UTF-8 as windows-1252. It
// reports false if the text is not mostly UTF-8.
func withStrayBytesFixed(data []byte) (fixed []byte, ok bool) {
	lead := 0 // of proper multi-byte characters over stray bytes
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size > 1 {
			lead++
		} else if r == utf8.RuneError {
			r = charmap.Windows1252.DecodeByte(data[0])
			lead--
		}
		fixed = utf8.AppendRune(fixed, r)
		data = data[size:]
	}
	return fixed, lead >= 0
}

// FirstInvalid returns the offset of the first byte that is not UTF-8, or else the length.
func FirstInvalid(data []byte) (at int) {
	for {
		r, size := utf8.DecodeRune(data[at:])
		if r == utf8.RuneError && size <= 1 {
			return at
		}
		at += size
	}
}

// Head is as much of a file as it takes to recognise it.
func Head(data []byte) []byte { return data[:min(len(data), 4096)] }

// LineAt returns the number, from 1, of the line that holds an offset.
func LineAt(text []byte, offset int) int {
	return 1 + bytes.Count(text[:min(offset, len(text))], []byte("\n"))
}

// IsBinary allows for the odd control character that an export leaves in a cell.
func IsBinary(text []byte) bool {
	controls := 0
	for _, b := range Head(text) {
		if b < '\t' || (b > '\r' && b < 0x1a) {
			controls++
		}
	}
	return controls > 2+len(Head(text))/32
}
