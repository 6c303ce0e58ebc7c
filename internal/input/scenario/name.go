package scenario

import (
	"crypto/sha256"
	"fmt"
	"regexp"
	"strings"
)

var (
	unsafeInFolder = regexp.MustCompile(`[^\pL\pM\pN._+-]+`)
	windowsDevice  = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d)(\.|$)`)
)

// FolderName returns the name as one path element that is safe on any system. A name
// that loses more than its spaces gains a short hash, to distinguish it from others.
func (s *Scenario) FolderName() string {
	const maxBytes = 100
	folder := unsafeInFolder.ReplaceAllString(s.Name, "-")
	if len(folder) > maxBytes {
		folder = strings.ToValidUTF8(folder[:maxBytes], "")
	}
	folder = strings.Trim(folder, ".-")
	if folder == "" {
		folder = "run"
	} else if windowsDevice.MatchString(folder) {
		folder = "run-" + folder
	}
	if s.Name == "" || folder == strings.ReplaceAll(s.Name, " ", "-") {
		return folder
	}
	sum := sha256.Sum256([]byte(s.Name))
	return fmt.Sprintf("%s-%x", folder, sum[:3])
}
