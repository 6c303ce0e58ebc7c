package chart

import (
	_ "embed" // for the directive below
	"html/template"
	"strings"
)

//go:embed page.css
var pageStyle string

// PageStyle is that of a page of plots and tables, light or dark.
func PageStyle() template.CSS { return template.CSS(strings.TrimSpace(pageStyle)) }
