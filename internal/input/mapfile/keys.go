package mapfile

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
		{idKey, "columns.id", c.columns.ID != ""},
		{axisKeys, "columns.x", c.columns.X != ""},
		{axisKeys, "columns.y", c.columns.Y != ""},
		{decimalKey, "decimal", isSet(c.decimal)},
	} {
		if key.isSet && heeded&key.kind == 0 {
			c.Warn("%s.%s has no effect on this %s file; remove it", c.Section, key.name, c.file.Format)
		}
	}
}
