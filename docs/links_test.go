package docs

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	codeBlock  = regexp.MustCompile("(?ms)^ *```.*?^ *```")
	codeSpan   = regexp.MustCompile("`[^`]*`")
	linkTarget = regexp.MustCompile(`\]\(([^)\s]+)[^)]*\)|(?:src|href)="([^"]+)"`)
	heading    = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInSlug  = regexp.MustCompile(`[^\pL\pN _-]`)
)

// prose gives a page without its blocks of code.
func prose(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return codeBlock.ReplaceAllString(string(text), "")
}

// anchors names a page's headings as GitHub does.
func anchors(page string) map[string]bool {
	all := map[string]bool{}
	for _, match := range heading.FindAllStringSubmatch(page, -1) {
		slug := strings.ReplaceAll(notInSlug.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-")
		anchor := slug
		for repeat := 1; all[anchor]; repeat++ {
			anchor = fmt.Sprintf("%s-%d", slug, repeat)
		}
		all[anchor] = true
	}
	return all
}

// filesOfTheManual lists the Markdown pages and their images.
func filesOfTheManual(t *testing.T) (files []string) {
	t.Helper()
	files = []string{filepath.Join("..", "README.md"), filepath.Join("..", "examples", "README.md")}
	err := filepath.WalkDir(filepath.Join("..", "docs"), func(path string, _ fs.DirEntry, err error) error {
		switch filepath.Ext(path) {
		case ".md", ".svg", ".png":
			files = append(files, path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func TestEveryLinkLeadsSomewhereAndEveryPageAndImageIsLinked(t *testing.T) {
	files := filesOfTheManual(t)
	isLinked := map[string]bool{files[0]: true}
	for _, page := range files {
		if filepath.Ext(page) != ".md" {
			continue
		}
		for _, match := range linkTarget.FindAllStringSubmatch(codeSpan.ReplaceAllString(prose(t, page), ""), -1) {
			link := match[1] + match[2]
			if strings.Contains(link, "://") {
				continue
			}
			target, anchor, _ := strings.Cut(link, "#")
			if target == "" {
				target = page
			} else {
				target = filepath.Join(filepath.Dir(page), target)
				isLinked[target] = true
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s links to %s, which does not exist", page, link)
			} else if anchor != "" && !anchors(prose(t, target))[anchor] {
				t.Errorf("%s links to %s, which is no heading there", page, link)
			}
		}
	}
	for _, file := range files {
		if !isLinked[file] {
			t.Errorf("no page links to %s", file)
		}
	}
}
