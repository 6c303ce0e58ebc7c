package mapfile

import (
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/textenc"
)

// readingKeys is a set of the scenario's keys that only some formats heed.
type readingKeys uint8

const (
	encodingKey readingKeys = 1 << iota
	idKey
	axisKeys
	decimalKey

	everyKey = encodingKey | idKey | axisKeys | decimalKey
)

func isSet(value string) bool { return value != "" && value != "auto" }

// heedOnly records the keys that apply to the file, and warns of any other that is set.
func (c *collector) heedOnly(heeded readingKeys) {
	c.file.HasAxisColumns = heeded&axisKeys != 0
	for _, key := range []struct {
		kind  readingKeys
		name  string
		isSet bool
	}{
		{encodingKey, "encoding", isSet(c.Encoding)},
		{idKey, "columns.id", c.Columns.ID != ""},
		{axisKeys, "columns.x", c.Columns.X != ""},
		{axisKeys, "columns.y", c.Columns.Y != ""},
		{decimalKey, "decimal", isSet(c.Decimal)},
	} {
		if key.isSet && heeded&key.kind == 0 {
			c.warn("%s.%s has no effect on this %s file; remove it", c.section(), key.name, c.file.Format)
		}
	}
}

func (c *collector) warnOfOverruledEncoding(data []byte) {
	if !isSet(c.Encoding) || strings.HasPrefix(format.PlainName(c.Encoding), "utf") {
		return
	}
	if textenc.IsSelfMarked(data) {
		c.warn("%s.encoding has no effect, as the file marks itself as Unicode; remove it", c.section())
	}
}
