package scenario

import (
	"errors"
	"io"
	"strings"

	"gopkg.in/yaml.v3"

	"thetanet/internal/base/format"
)

// readDocuments parses YAML text, and leaves out empty documents. With a syntax
// error it still gives the documents before it.
func readDocuments(text string) ([]*yaml.Node, error) {
	var documents []*yaml.Node
	text, replaced := withPlaceholders(withYAML11Layout(text))
	if len(text) > maxScannedBytes {
		return nil, errors.New("it holds too many escapes")
	}
	stream := yaml.NewDecoder(strings.NewReader(text))
	for len(documents) < 2 {
		var document yaml.Node
		if err := stream.Decode(&document); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return documents, errors.New(replaced.original(err.Error(), false))
		}
		if err := replaced.restore(&document); err != nil {
			return documents, err
		}
		if root := document.Content[0]; !isNull(root) || root.Value != "" {
			documents = append(documents, root)
		}
	}
	return documents, nil
}

func isNull(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode && n.Tag == "!!null" }

// lookup returns the position in a mapping's Content of a key's value, or -1.
func lookup(mapping *yaml.Node, name string) int {
	for i := 0; i+1 < len(mapping.Content); i += 2 {
		if mapping.Content[i].Value == name {
			return i + 1
		}
	}
	return -1
}

// extent is the size of a value once its aliases are written out.
type extent struct{ values, depth int }

// expander rewrites a tree so that its readers meet no alias and no merge key.
// An alias becomes a second pointer to its anchor's node, so nodes are shared
// and must not be changed afterwards.
type expander struct {
	errs        *errorList
	line        int // when not 0, it replaces every node's line
	anchors     map[*yaml.Node]extent
	aliasValues int
	failed      bool
}

// expand reports whether the tree can be decoded.
func expand(root *yaml.Node, line int, found *errorList) bool {
	e := expander{errs: found, line: line, anchors: map[*yaml.Node]extent{}}
	e.visit(root, 0)
	return !e.failed
}

func (e *expander) failf(n *yaml.Node, layout string, args ...any) {
	e.errs.addf(n.Line, "", layout, args...)
	e.failed = true
}

func (e *expander) visit(n *yaml.Node, level int) (*yaml.Node, extent) {
	if e.line != 0 {
		n.Line = e.line
	}
	size := extent{values: 1}
	switch {
	case level > maxDepth:
		e.failf(n, "values are nested more than %d deep, which is the limit", maxDepth)
		return n, size
	case n.Kind == yaml.AliasNode:
		return e.follow(n, level)
	case n.Style&yaml.TaggedStyle != 0 && !strings.HasPrefix(n.Tag, "!!"):
		e.failf(n, "the tag %s means nothing here; put quotes around text that starts with !", format.Shorten(n.Tag))
	case n.Kind == yaml.ScalarNode && n.Style == 0:
		if cause := typography(n.Value); cause != "" {
			e.failf(n, "%s", cause)
		}
	}
	// A long text counts as several values, so that aliases cannot multiply it either.
	size.values += len(n.Value) / 64
	for i, child := range n.Content {
		var inner extent
		n.Content[i], inner = e.visit(child, level+1)
		size = extent{size.values + inner.values, max(size.depth, inner.depth+1)}
	}
	if n.Kind == yaml.MappingNode && !e.failed {
		e.merge(n)
	}
	if n.Anchor != "" {
		e.anchors[n] = size
	}
	return n, size
}

func (e *expander) follow(alias *yaml.Node, level int) (*yaml.Node, extent) {
	size, finished := e.anchors[alias.Alias]
	e.aliasValues += size.values
	switch {
	case e.failed:
	case !finished:
		e.failf(alias, "the alias *%s lies inside its own anchor", format.Shorten(alias.Value))
	case e.aliasValues > maxAliasValues:
		e.failf(alias, "aliases expand to more than %d values, which is the limit", maxAliasValues)
	case level+size.depth > maxDepth:
		e.failf(alias, "values are nested more than %d deep, which is the limit", maxDepth)
	default:
		return alias.Alias, size
	}
	return alias, extent{}
}

// merge replaces "<<" by the keys that it brings. The mapping's own keys win, then the earlier source's.
func (e *expander) merge(mapping *yaml.Node) {
	at := lookup(mapping, "<<")
	if at < 0 || mapping.Content[at-1].Tag != "!!merge" {
		return
	}
	sources := []*yaml.Node{mapping.Content[at]}
	if sources[0].Kind == yaml.SequenceNode {
		sources = sources[0].Content
	}
	mapping.Content = append(mapping.Content[:at-1], mapping.Content[at+1:]...)
	if again := lookup(mapping, "<<"); again >= 0 {
		e.failf(mapping.Content[again-1], "<< is given twice; write <<: [*a, *b]")
	}
	taken := map[string]bool{}
	noted := 0
	for _, source := range sources {
		if source.Kind != yaml.MappingNode {
			e.failf(source, "<< takes keys with values, or a list of such mappings")
			return
		}
		for ; noted < len(mapping.Content); noted += 2 {
			taken[mapping.Content[noted].Value] = true
		}
		for i := 0; i < len(source.Content); i += 2 {
			if !taken[source.Content[i].Value] {
				mapping.Content = append(mapping.Content, source.Content[i:i+2]...)
			}
		}
	}
}
