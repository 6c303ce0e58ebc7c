package calibrate

import (
	"bytes"
	_ "embed" // for the directive below
	"html/template"

	"thetanet/internal/view/chart"
)

//go:embed report.html.tmpl
var pageSource string

// page gives report.html, which needs no other file and runs no script.
func (c *calibration) page() ([]byte, error) {
	page, err := template.New("report").Parse(pageSource)
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	err = page.Execute(&text, struct {
		*Result
		Style   template.CSS
		Figures []figure
	}{c.result, chart.PageStyle(), c.figures()})
	return text.Bytes(), err
}
