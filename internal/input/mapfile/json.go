package mapfile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"

	"thetanet/internal/base/format"
	"thetanet/internal/input/reading"
	"thetanet/internal/input/textenc"
)

var (
	jsonStart        = regexp.MustCompile(`^[\s\x1e]*(\{|\[\s*([\[\]{"\d-]|$))`)
	jsonAfterComment = regexp.MustCompile("^\\s*((//|#|/\\*|```).*\\s+)+(\\{\\s*\"|\\[\\s*\\{)")
	nonFiniteRun     = regexp.MustCompile(`^-?(NaN|Infinity)`)
)

func isJSON(text []byte) bool { return jsonStart.Match(textenc.Head(bytes.TrimSpace(text))) }

// jsonReader walks JSON without building a tree, so that memory follows what is kept.
type jsonReader struct {
	*jsontext.Decoder
	text []byte
}

func newJSONReader(text []byte) jsonReader {
	// The decoder reads a bytes.Buffer in place.
	lenient := []jsontext.Options{jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true)}
	return jsonReader{jsontext.NewDecoder(bytes.NewBuffer(text), lenient...), text}
}

// topValues calls visit for each top-level value, as a file may have one a line.
func (r jsonReader) topValues(visit func() error) error {
	for r.PeekKind() != 0 {
		if err := visit(); err != nil {
			return r.located(err)
		}
	}
	if _, err := r.ReadToken(); !errors.Is(err, io.EOF) {
		return r.located(err)
	}
	return nil
}

func (r jsonReader) located(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("line %d: the JSON is cut off; fetch or export the file again",
			textenc.LineAt(r.text, len(r.text)))
	}
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		at := min(int(syntax.ByteOffset), len(r.text))
		column := at - bytes.LastIndexByte(r.text[:at], '\n')
		return fmt.Errorf("line %d, column %d: not valid JSON (%w); fix it or export the file again",
			textenc.LineAt(r.text, at), column, syntax.Err)
	}
	return fmt.Errorf("line %d: %w", textenc.LineAt(r.text, int(r.InputOffset())), err)
}

// standardJSON turns the NaN and Infinity that Python writes into null, and drops
// the record separators of JSON text sequences.
func standardJSON(text []byte) []byte {
	hasNonFinite := bytes.Contains(text, []byte("NaN")) || bytes.Contains(text, []byte("Infinity"))
	if !hasNonFinite && bytes.IndexByte(text, 0x1e) < 0 {
		return text
	}
	standard := make([]byte, 0, len(text))
	inString := false
	for i := 0; i < len(text); i++ {
		switch b := text[i]; {
		case inString && b == '\\' && i+1 < len(text):
			standard = append(standard, b)
			i++
		case b == '"':
			inString = !inString
		case inString:
		case b == 0x1e:
			continue
		case b == 'N' || b == 'I' || (b == '-' && bytes.HasPrefix(text[i:], []byte("-I"))):
			if word := nonFiniteRun.Find(text[i:min(i+len("-Infinity"), len(text))]); word != nil {
				standard = append(standard, "null"...)
				i += len(word) - 1
				continue
			}
		}
		standard = append(standard, text[i])
	}
	return standard
}

// each calls visit for every item of the array or object that comes next. visit
// must read the item.
func (r jsonReader) each(visit func() error) error {
	if _, err := r.ReadToken(); err != nil {
		return err
	}
	if r.StackDepth() > reading.MaxNesting {
		return reading.ErrNesting
	}
	for kind := r.PeekKind(); kind != ']' && kind != '}' && kind != 0; kind = r.PeekKind() {
		if err := visit(); err != nil {
			return err
		}
	}
	_, err := r.ReadToken()
	return err
}

// elements is each for a value that must be an array, or null.
func (r jsonReader) elements(visit func() error) error {
	if r.PeekKind() != '[' {
		return r.skipNull("a list")
	}
	return r.each(visit)
}

// members is each for a value that must be an object, or null.
func (r jsonReader) members(visit func(name string) error) error {
	if r.PeekKind() != '{' {
		return r.skipNull("an object")
	}
	return r.each(func() error {
		name, err := r.ReadToken()
		if err != nil {
			return err
		}
		return visit(name.String())
	})
}

func (r jsonReader) skipNull(expected string) error {
	value, err := r.ReadValue()
	if err == nil && value.Kind() != 'n' {
		return fmt.Errorf("expected %s, found %s; fix it or export the file again",
			expected, format.Shorten(string(value)))
	}
	return err
}

// scalar reads any value as text. Null, arrays and objects give "".
func (r jsonReader) scalar() (string, error) {
	if kind := r.PeekKind(); kind == '[' || kind == '{' || kind == 'n' {
		return "", r.SkipValue()
	}
	token, err := r.ReadToken()
	if err != nil {
		return "", err
	}
	return token.String(), nil
}

// number reads a number, quoted or not.
func (r jsonReader) number() (float64, error) {
	value, err := r.ReadValue()
	if err != nil {
		return 0, err
	}
	if value.Kind() == 'n' {
		return 0, errors.New("a coordinate is null or NaN; fix or remove it")
	}
	number, err := strconv.ParseFloat(string(bytes.Trim(value, `" `)), 64)
	if err != nil {
		return 0, fmt.Errorf("the coordinate %s is not a number; fix or remove it", format.Shorten(string(value)))
	}
	return number, nil
}

// flatten appends the next value's scalars under dotted keys.
func (r jsonReader) flatten(key string, into *properties) error {
	const longestKey = 1024 // keeps the dotted copies of a key linear in the file's size
	switch r.PeekKind() {
	case '[':
		return r.each(func() error { return r.flatten(key, into) })
	case '{':
		return r.members(func(name string) error {
			if key != "" {
				name = key[:min(len(key), longestKey)] + "." + name
			}
			return r.flatten(name, into)
		})
	}
	value, err := r.scalar()
	return cmp.Or(into.addWithinLimit(key, value), err)
}
