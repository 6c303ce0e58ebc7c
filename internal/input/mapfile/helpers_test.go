package mapfile

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"thetanet/internal/input/coordsys"
	"thetanet/internal/input/rawfile"
)

// example is a small file, and what reading it must give.
type example struct {
	name     string
	text     string
	options  Options
	want     string        // as describe writes it
	kind     coordsys.Kind // checked unless it is Unstated
	warnings []string      // a part of each warning, in order
	refusal  []string      // parts of the error
}

// describe writes nodes as "id(x y)", polygons as "[ring|hole]" and lines as "<points>".
func describe(file *File) string {
	var parts []string
	for _, node := range file.Nodes {
		parts = append(parts, fmt.Sprintf("%s(%.10g %.10g)", node.ID, node.At.X, node.At.Y))
	}
	for _, outline := range file.Outlines {
		var rings []string
		for _, ring := range outline.Rings {
			var points []string
			for _, p := range ring {
				points = append(points, fmt.Sprintf("%.10g %.10g", p.X, p.Y))
			}
			rings = append(rings, strings.Join(points, ","))
		}
		if outline.Polygon {
			parts = append(parts, "["+strings.Join(rings, "|")+"]"+outline.Value)
		} else {
			parts = append(parts, "<"+rings[0]+">"+outline.Value)
		}
	}
	return strings.Join(parts, " ")
}

func checkExamples(t *testing.T, role Role, examples []example) {
	checkShown(t, examples, func(o *Options) { o.Role = cmp.Or(o.Role, role) }, describe)
}

// checkShown completes each example's options, and compares what show writes of its file.
func checkShown(t *testing.T, examples []example, complete func(*Options), show func(*File) string) {
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			complete(&e.options)
			file, err := parse([]byte(e.text), e.options)
			if e.refusal != nil {
				checkRefusal(t, err, e.refusal...)
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			if got := show(file); got != e.want {
				t.Errorf("got  %s\nwant %s", got, e.want)
			}
			if e.kind != coordsys.Unstated && file.CRS.Kind != e.kind {
				t.Errorf("the coordinates are of kind %d, want %d", file.CRS.Kind, e.kind)
			}
			if len(file.Warnings) != len(e.warnings) {
				t.Fatalf("warnings: got %q, want %q", file.Warnings, e.warnings)
			}
			for i, part := range e.warnings {
				if !strings.Contains(file.Warnings[i], part) {
					t.Errorf("the warning %q lacks %q", file.Warnings[i], part)
				}
			}
		})
	}
}

func checkRefusal(t *testing.T, err error, parts ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("accepted; want an error with %q", parts)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("the error %q lacks %q", err, part)
		}
	}
}

func says(parts ...string) []string { return parts }

// parse is Read for bytes in memory.
func parse(data []byte, options Options) (*File, error) {
	return parseWithin(rawfile.File{Data: data}, options, defaultLimits)
}
