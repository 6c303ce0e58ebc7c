package mapfile

import (
	"slices"
	"strings"
)

// isDataHolder reports the elements in which a placemark carries its user's data. Metadata is that of KML 2.1.
func isDataHolder(name string) bool { return name == "ExtendedData" || name == "Metadata" }

// dataPath gives the part of a path below the extended data of the open placemark, if there is one.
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

func (r *kmlReader) openData(path []string, attributes xmlAttributes) error {
	path = r.dataPath(path)
	if !isOwnXML(path) {
		if isAt(path, "Data") || isAt(path, "SimpleData") {
			r.placemark.dataName = attributes.get("name")
		}
		return nil
	}
	for _, attribute := range attributes {
		if attribute.Name.Space == "xmlns" || attribute.Name.Local == "xmlns" {
			continue
		}
		key := strings.Join(path, ".") + "." + attribute.Name.Local
		if err := r.placemark.addProperty(key, attribute.Value); err != nil {
			return err
		}
	}
	return nil
}

func (r *kmlReader) closeData(path []string, content string) error {
	switch path = r.dataPath(path); {
	case isOwnXML(path) && content != "":
		return r.placemark.addProperty(strings.Join(path, "."), content)
	case !isOwnXML(path) && (isAt(path, "Data", "value") || isAt(path, "SimpleData")):
		return r.placemark.addProperty(r.placemark.dataName, content)
	}
	return nil
}

func (p *kmlPlacemark) addProperty(key, value string) error {
	if len(p.properties) >= MaxProperties {
		return errProperties
	}
	p.properties = append(p.properties, property{key, value})
	return nil
}
