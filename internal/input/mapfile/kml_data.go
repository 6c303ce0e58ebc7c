package mapfile

import (
	"slices"
	"strings"

	"thetanet/internal/input/xmlwalk"
)

// isDataHolder reports the elements in which a placemark carries its user's data. Metadata is that of KML 2.1.
func isDataHolder(name string) bool { return name == "ExtendedData" || name == "Metadata" }

// dataPath returns the part of a path below the extended data of the open placemark, if there is one.
func (r *kmlReader) dataPath(path []string) []string {
	holder := slices.IndexFunc(path, isDataHolder)
	if r.placemark == nil || holder < 0 {
		return nil
	}
	return path[holder+1:]
}

// isOwnXML reports data in a user's own elements, whose names are the keys.
func isOwnXML(dataPath []string) bool {
	return len(dataPath) > 0 && dataPath[0] != "Data" && dataPath[0] != "SchemaData"
}

func (r *kmlReader) openData(path []string, attributes xmlwalk.Attributes) error {
	path = r.dataPath(path)
	if !isOwnXML(path) {
		if xmlwalk.IsAt(path, "Data") || xmlwalk.IsAt(path, "SimpleData") {
			r.placemark.dataName = attributes.Get("name")
		}
		return nil
	}
	for _, attribute := range attributes {
		if attribute.Name.Space == "xmlns" || attribute.Name.Local == "xmlns" {
			continue
		}
		key := strings.Join(path, ".") + "." + attribute.Name.Local
		if err := r.placemark.properties.addWithinLimit(key, attribute.Value); err != nil {
			return err
		}
	}
	return nil
}

func (r *kmlReader) closeData(path []string, content string) error {
	path = r.dataPath(path)
	switch {
	case isOwnXML(path) && content != "":
		return r.placemark.properties.addWithinLimit(strings.Join(path, "."), content)
	case !isOwnXML(path) && (xmlwalk.IsAt(path, "Data", "value") || xmlwalk.IsAt(path, "SimpleData")):
		return r.placemark.properties.addWithinLimit(r.placemark.dataName, content)
	}
	return nil
}
