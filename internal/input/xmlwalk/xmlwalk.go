// Package xmlwalk streams an XML document past a visitor, within a limit on nesting and with errors fit for a user.
// It knows no vocabulary of XML.
package xmlwalk

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/reading"
)

// IsXML reports text that starts with a tag.
func IsXML(text []byte) bool { return bytes.HasPrefix(bytes.TrimSpace(text), []byte("<")) }

func newDecoder(text io.Reader) *xml.Decoder {
	decoder := xml.NewDecoder(text)
	// The text is UTF-8 by now, whatever it declares.
	decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil }
	decoder.Entity = xml.HTMLEntity
	return decoder
}

// Root returns the name of the first element, or "".
func Root(text []byte) string {
	if !IsXML(text) {
		return ""
	}
	for decoder := newDecoder(bytes.NewReader(text)); ; {
		token, err := decoder.RawToken()
		if err != nil {
			return ""
		}
		if start, ok := token.(xml.StartElement); ok {
			return start.Name.Local
		}
	}
}

// Visitor is called for each element. path names it and its ancestors, root first; content is the text since the last
// tag. Any function may be nil.
type Visitor struct {
	Open  func(path []string, attributes Attributes) error
	Close func(path []string, content []byte) error
	Text  func(path []string, untrimmed []byte)
}

// Walk adds the line to any error. It expands no entities that the file defines.
func Walk(text io.Reader, visitor Visitor) error {
	decoder := newDecoder(text)
	var path []string
	var content []byte
	for {
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			path = append(path, token.Name.Local)
			content = content[:0]
			if len(path) > reading.MaxNesting {
				err = reading.ErrNesting
			} else if visitor.Open != nil {
				err = visitor.Open(path, token.Attr)
			}
		case xml.CharData:
			content = append(content, token...)
			if visitor.Text != nil {
				visitor.Text(path, token)
			}
		case xml.EndElement:
			if visitor.Close != nil {
				err = visitor.Close(path, bytes.TrimSpace(content))
			}
			path, content = path[:len(path)-1], content[:0]
		}
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			line, _ := decoder.InputPos()
			return fmt.Errorf("line %d: %w", line, explain(err))
		}
	}
}

func explain(err error) error {
	syntax, ok := errors.AsType[*xml.SyntaxError](err)
	switch {
	case !ok:
		return err
	case strings.Contains(syntax.Msg, "unexpected EOF"):
		return errors.New("the XML is cut off; fetch or export the file again")
	}
	return fmt.Errorf("not valid XML (%s); fix it or export the file again", format.Shorten(syntax.Msg))
}

// IsAt reports whether a path ends with the given names.
func IsAt(path []string, names ...string) bool {
	return len(path) >= len(names) && slices.Equal(path[len(path)-len(names):], names)
}

// Attributes are those of one element.
type Attributes []xml.Attr

// Get returns an attribute's value, whatever its namespace, or "".
func (a Attributes) Get(name string) string {
	for _, attribute := range a {
		if attribute.Name.Local == name {
			return strings.TrimSpace(attribute.Value)
		}
	}
	return ""
}
