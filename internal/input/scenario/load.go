package scenario

import (
	"cmp"
	"fmt"
	"io"
	"math/big"
	"os"
	"path/filepath"
	"reflect"
	"slices"

	"gopkg.in/yaml.v3"

	"thetanet/internal/base/format"
	"thetanet/internal/routing"
)

// Document is a scenario as the user gave it. The filename is for messages and the default name.
// Paths in the data are relative to Dir, and those in the overrides to the working directory.
type Document struct {
	Data          []byte
	Filename, Dir string
	Overrides     []Override

	// algorithms are code, so they are not included when a document is sent to another process.
	algorithms routing.Table
}

// ReadDocument reads a scenario file without parsing it.
func ReadDocument(path string, overrides ...Override) (Document, error) {
	file, err := os.Open(path)
	var data []byte
	if err == nil {
		defer func() { _ = file.Close() }()
		data, err = io.ReadAll(io.LimitReader(file, MaxFileBytes+1))
	}
	if err != nil {
		return Document{}, fmt.Errorf("cannot read the scenario: %w", err)
	}
	return Document{Data: data, Filename: path, Dir: filepath.Dir(path), Overrides: overrides}, nil
}

// Among returns a document that may name the algorithms of a table, and not only the built-in ones.
func (d Document) Among(algorithms routing.Table) Document {
	d.algorithms = algorithms
	return d
}

// Algorithms returns that table.
func (d Document) Algorithms() routing.Table { return d.algorithms }

// Load parses a scenario file, and finds the input files that have moved with it. Every error is the user's to fix.
func Load(path string, algorithms routing.Table, overrides ...Override) (*Scenario, error) {
	document, err := ReadDocument(path, overrides...)
	if err != nil {
		return nil, err
	}
	s, err := document.Among(algorithms).Parse()
	if err != nil {
		return nil, err
	}
	s.relocate(document.Dir, Hashes{})
	return s, nil
}

// Parse is Document.Parse for a scenario that names a built-in algorithm.
func Parse(data []byte, filename, dir string, overrides ...Override) (*Scenario, error) {
	return Document{Data: data, Filename: filename, Dir: dir, Overrides: overrides}.Parse()
}

// Parse reads a scenario, applies the overrides in order, fills in the defaults
// and checks the whole. The error has one line for each mistake.
func (d Document) Parse() (*Scenario, error) {
	decoder := d.newDecoder(d.Overrides)
	return decoder.checked(decoder.readRoot(d.Data))
}

func (d Document) newDecoder(overrides []Override) *decoder {
	return &decoder{
		algorithms: d.algorithms, dir: d.Dir, errs: &errorList{}, paths: map[*yaml.Node]string{},
		origins: origins{
			filename: cmp.Or(d.Filename, "scenario"), overrides: slices.Clone(overrides), lines: map[string]int{},
		},
	}
}

// unchecked returns the scenario of a tree and the overrides, or nil if there is no tree or it is of a newer version.
func (d *decoder) unchecked(root *yaml.Node) *Scenario {
	if root == nil {
		return nil
	}
	for i, o := range d.origins.overrides {
		root = d.override(root, o, -i-1)
	}
	if d.refuseNewer(root) {
		return nil
	}
	s := fixedDefaults()
	s.origins = d.origins
	s.Routing.Table = d.algorithms
	d.section(reflect.ValueOf(s).Elem(), root, "")
	s.deriveDefaults()
	d.chargeBattery(s)
	return s
}

func (d *decoder) checked(root *yaml.Node) (*Scenario, error) {
	s := d.unchecked(root)
	if s != nil {
		check(s, d.errs)
	}
	if err := d.errs.err(d.origins); err != nil {
		return nil, err
	}
	return s, nil
}

// readRoot returns the file's top mapping, or nil after an error that stops the parsing.
func (d *decoder) readRoot(data []byte) *yaml.Node {
	text, err := decodeText(data)
	if err != nil {
		d.errs.addf(0, "", "%v", err)
		return nil
	}
	documents, err := readDocuments(text)
	switch {
	case len(documents) > 0 && d.refuseNewer(documents[0]):
	case err != nil:
		line, message := explainSyntax(text, err)
		d.errs.addf(line, "", "%s", message)
	case len(documents) == 0:
		return &yaml.Node{Kind: yaml.MappingNode}
	case len(documents) > 1:
		d.errs.addf(documents[1].Line, "",
			"a second YAML document starts here; a file holds one scenario, so remove the --- above")
	case !expand(documents[0], 0, d.errs):
	case documents[0].Kind != yaml.MappingNode:
		d.errs.addf(documents[0].Line, "",
			"expected a scenario, with keys such as nodes: and obstacles:, found %s", describe(documents[0]))
	default:
		return documents[0]
	}
	return nil
}

// refuseNewer makes a newer version the only error, since the others may be that version's features.
func (d *decoder) refuseNewer(root *yaml.Node) bool {
	at := lookup(root, "version")
	if root.Kind != yaml.MappingNode || at < 0 {
		return false
	}
	given := root.Content[at]
	version, err := parseWhole(given.Value)
	if err != nil || version.Cmp(big.NewInt(Version)) <= 0 {
		return false
	}
	*d.errs = errorList{}
	d.errs.addf(given.Line, "version",
		"this scenario is in format version %s, and this simd reads up to version %d; use a newer simd",
		format.Shorten(given.Value), Version)
	return true
}
