package mapfile

import (
	"fmt"
	"net/url"
	"path"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/rawfile"
	"thetanet/internal/input/reading"
)

const hiddenLink = "followed <hidden link> too"

// maxKMZNesting stops an archive that holds itself.
const maxKMZNesting = 8

func isKMLName(name string) bool { return rawfile.Extension(name) == ".kml" }

func isKMZName(name string) bool { return rawfile.Extension(name) == ".kmz" }

// hasMainDocument reports the name that programs give the document of a KMZ.
func hasMainDocument(a *rawfile.Archive) bool {
	return slices.ContainsFunc(a.Names, func(name string) bool { return strings.EqualFold(path.Base(name), "doc.kml") })
}

// readKMZ reads some documents of an archive, and the KMZ files in it to which they link.
func readKMZ(a *rawfile.Archive, documents []string, c *collector) error {
	r := &kmlReader{c: c}
	if err := r.readArchive(a, documents, 0); err != nil {
		return err
	}
	return r.finish()
}

func (r *kmlReader) readArchive(a *rawfile.Archive, documents []string, depth int) error {
	isRead := map[string]bool{}
	for _, name := range documents {
		isRead[name] = true
	}
	members := map[string]string{} // by their names in lower case, as Windows ignores the case of a link
	for _, name := range a.Names {
		members[strings.ToLower(path.Clean(name))] = name
	}
	for _, name := range documents {
		links, err := r.readMember(a, name, depth)
		if err != nil {
			return reading.ErrorAt(format.Shorten(name), err)
		}
		for _, link := range links {
			target := linkTarget(members, name, link.href)
			if !isRead[target] && !isKMZName(target) {
				r.c.Note(networkLink, link.href)
				continue
			}
			if link.isHidden {
				r.c.Note(hiddenLink, link.href)
			}
			if isRead[target] {
				continue
			}
			isRead[target] = true
			if _, err := r.readMember(a, target, depth); err != nil {
				return reading.ErrorAt(format.Shorten(target), err)
			}
		}
	}
	for _, name := range a.Names {
		if isKMZName(name) && !isRead[name] {
			r.c.Note(leftInArchive, name)
		}
	}
	return nil
}

// readMember returns the links of a document. Those inside a KMZ are followed there.
func (r *kmlReader) readMember(a *rawfile.Archive, name string, depth int) ([]kmlLink, error) {
	data, err := a.Unpack(name)
	if err != nil {
		return nil, err
	}
	if rawfile.IsZip(data) {
		return nil, r.readNested(a, data, depth+1)
	}
	f, text, err := r.c.recognise(data)
	if err != nil {
		return nil, err
	}
	if f.name != kmlFormat {
		return nil, f.read(text, r.c)
	}
	err = r.readDocument(text)
	return r.links, err
}

func (r *kmlReader) readNested(outer *rawfile.Archive, data []byte, depth int) error {
	if depth > maxKMZNesting {
		return fmt.Errorf("more than the limit of %d archives inside one another; unpack them", maxKMZNesting)
	}
	inner, err := outer.OpenNested(data)
	if err != nil {
		return err
	}
	documents := slices.DeleteFunc(slices.Clone(inner.Names), func(name string) bool { return !isKMLName(name) })
	if len(documents) == 0 {
		return fmt.Errorf("it holds no KML document, only %s; export it again", reading.List(inner.Names))
	}
	return r.readArchive(inner, documents, depth)
}

// linkTarget returns the member that a link names, or "". A link is a URL from its document's folder,
// but some programs write it from the archive's root, or do not escape it.
func linkTarget(members map[string]string, from, href string) string {
	href = strings.ReplaceAll(href, `\`, "/")
	spellings := []string{href}
	if parsed, err := url.Parse(href); err == nil && parsed.Scheme == "" && parsed.Host == "" {
		spellings = append(spellings, parsed.Path)
	}
	for _, folder := range []string{path.Dir(from), "."} {
		for _, spelling := range spellings {
			if member := members[strings.ToLower(path.Join(folder, spelling))]; member != "" {
				return member
			}
		}
	}
	return ""
}
