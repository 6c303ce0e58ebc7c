package scenario

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"thetanet/internal/base/format"
	"thetanet/internal/input/textenc"
)

// decodeText returns the UTF-8 of a file, however it was saved.
func decodeText(data []byte) (string, error) {
	if len(data) > MaxFileBytes {
		return "", errTooLong
	}
	text, err := textenc.Decode(data, "")
	if errors.Is(err, textenc.ErrNotUTF8) {
		return "", fmt.Errorf("%w; save the scenario as UTF-8", err)
	}
	if err == nil && tooLong(text) {
		err = errTooLong
	}
	if bytes.ContainsRune(text, '\t') {
		text = harmlessTabs.ReplaceAll(text, []byte("$1"))
	}
	return string(text), err
}

// harmlessTabs indent a blank line or a comment. They mean nothing, yet yaml.v3 refuses them.
var harmlessTabs = regexp.MustCompile(`(?m)^ *\t[ \t]*(#|$)`)

var errTooLong = fmt.Errorf("the scenario is over the limit of %d MiB, or of %d lines and commas; "+
	"put long lists in nodes.file and obstacles.file", MaxFileBytes>>20, maxSeparators)

// tooLong bounds the values in a text before yaml.v3 spends some 300 bytes on each.
func tooLong(text []byte) bool {
	return len(text) > MaxFileBytes || bytes.Count(text, []byte(","))+bytes.Count(text, []byte("\n")) > maxSeparators
}

// isInvisible finds what looks like a space, or like nothing, and is a letter to YAML.
func isInvisible(r rune) bool {
	return r > unicode.MaxASCII && unicode.Is(unicode.Zs, r) || r == '\u200b' || r == '\u2060' || r == '\ufeff' ||
		isYAML11LineEnd(r)
}

// typography names what a word processor or a web page has put into unquoted
// text, where YAML would silently take it as part of a name; or it gives "".
func typography(text string) string {
	if at := strings.IndexFunc(text, isInvisible); at >= 0 {
		r, _ := utf8.DecodeRuneInString(text[at:])
		return fmt.Sprintf("there is a non-breaking or invisible space (%U) here; "+
			"type a plain space, or put the text in quotes", r)
	}
	if first, _ := utf8.DecodeRuneInString(text); strings.ContainsRune("“”„‘’‚", first) {
		return fmt.Sprintf(`%c is a curly quote, which YAML does not take as a quote; type " or '`, first)
	}
	return ""
}

var (
	yamlComplaint = regexp.MustCompile(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)$`)
	unknownAnchor = regexp.MustCompile(`^unknown anchor '(.*)' referenced`)
	tabIndent     = regexp.MustCompile(`^[ -]*\t\s*\S`)
	curlyValue    = regexp.MustCompile(`[:,\[{-] *([“”„‘’‚])`)
	quotedText    = regexp.MustCompile(`"[^"]*"|'[^']*'|(^|\s)#.*`)
)

// syntaxAdvice puts yaml.v3's most common errors in a user's terms.
var syntaxAdvice = []struct{ complaint, advice string }{
	{"mapping values are not allowed", `check the indentation, and put quotes around text that holds ": "`},
	{"did not find expected key", "check the indentation and the quotes from here on"},
	{"did not find expected ','", "a comma or a closing bracket is missing from here on"},
	{"could not find expected ':'", "write a colon and a space after each key"},
	{"unknown escape", "put text with backslashes in single quotes"},
	{"hexdecimal number", "put text with backslashes in single quotes"},
	{"alphabetic or numeric character", "put quotes around text that starts with * or &"},
	{"unknown anchor", "put quotes around text that starts with *"},
	{"cannot start any token", "put quotes around text that starts with @, ` or %"},
	{"incompatible YAML document", "a scenario is YAML 1.2 or 1.1"},
	{"invalid Unicode character escape", "half of a surrogate pair is not a character"},
	{"exceeded max depth", fmt.Sprintf("the limit is %d levels of nesting", maxDepth)},
}

// Complaints of yaml.v3's parser, unlike those of its scanner, count lines from 0.
// Neither names the first line.
var parserComplaint = regexp.MustCompile(`did not find expected (key|node content|'-'|',')`)

// explainSyntax finds the line and the cause of a YAML syntax error. An invisible
// character comes first, since yaml.v3 often fails only some lines after it.
func explainSyntax(text string, err error) (line int, message string) {
	for content := range strings.Lines(text) {
		line++
		if at := strings.IndexFunc(content, isControl); at >= 0 {
			r, _ := utf8.DecodeRuneInString(content[at:])
			return line, fmt.Sprintf("there is a control character (%U) here; a scenario is plain text", r)
		}
		if strings.HasPrefix(content, "```") {
			return line, "this line is a Markdown fence, not YAML; remove it"
		}
		bare := quotedText.ReplaceAllString(content, "_")
		if tabIndent.MatchString(bare) {
			return line, "this line is indented with a tab; YAML takes only spaces"
		}
		if curly := curlyValue.FindStringSubmatch(bare); curly != nil {
			bare = curly[1]
		}
		if cause := typography(bare); cause != "" {
			return line, cause
		}
	}
	parts := yamlComplaint.FindStringSubmatch(err.Error())
	line, _ = strconv.Atoi(parts[1])
	if alias := unknownAnchor.FindStringSubmatch(parts[2]); alias != nil {
		before, _, _ := strings.Cut(text, "*"+alias[1])
		line = 1 + strings.Count(before, "\n")
	} else if line == 0 || parserComplaint.MatchString(parts[2]) {
		line++
	}
	message = "not valid YAML: " + format.Shorten(parts[2])
	for _, known := range syntaxAdvice {
		if strings.Contains(parts[2], known.complaint) {
			return line, message + "; " + known.advice
		}
	}
	return line, message
}

func isControl(r rune) bool {
	return unicode.IsControl(r) && r != '\n' && r != '\r' && r != '\t' && r != '\u0085'
}
