package report_test

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"thetanet/internal/record/runfolder"
	"thetanet/internal/testkit/external"
	"thetanet/internal/testkit/testrun"
)

// startBrowser starts headless Chromium for the length of a test.
func startBrowser(t *testing.T) context.Context {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(external.Program(t, "chromium")), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.WSURLReadTimeout(time.Minute),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	allocator, stopAllocator := chromedp.NewExecAllocator(context.WithoutCancel(t.Context()), options...)
	browser, stopBrowser := chromedp.NewContext(allocator)
	t.Cleanup(func() { stopBrowser(); stopAllocator() })
	testrun.Check(t, chromedp.Do(browser))
	return browser
}

// tab shows one report. Its test fails at any console message, and at any request that leaves the page.
type tab struct {
	t    *testing.T
	ctx  context.Context
	page string

	mutex      sync.Mutex
	complaints []string
}

func openReport(t *testing.T, browser context.Context, dir string) *tab {
	ctx, closeTab := chromedp.NewContext(browser)
	ctx, cancel := context.WithTimeout(ctx, 2*time.Minute)
	p := &tab{t: t, ctx: ctx}
	t.Cleanup(func() {
		cancel()
		closeTab()
		for _, complaint := range p.takeComplaints() {
			t.Error(complaint)
		}
	})
	testrun.Check(t, chromedp.Listen(ctx, p.hear))
	p.do(chromedp.EmulateViewport(1280, 900))
	p.prefer("light", "reduce")
	p.open(dir)
	return p
}

// open goes to another run's report.
func (p *tab) open(dir string) {
	p.t.Helper()
	p.mutex.Lock()
	p.page = (&url.URL{Scheme: "file", Path: filepath.ToSlash(filepath.Join(dir, runfolder.ReportFile))}).String()
	p.mutex.Unlock()
	p.do(chromedp.Navigate(p.page))
	// Navigate may return early, if the last page rewrites its address meanwhile.
	p.await(fmt.Sprintf("location.href.startsWith(new URL(%q)) && %s", p.page, isDrawn))
}

const isDrawn = `document.querySelector("#map")?.ariaLabel.includes("scale") === true`

func (p *tab) hear(event any) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		if !strings.HasPrefix(e.Request.URL, "data:") && e.Request.URL != p.page {
			p.complaints = append(p.complaints, "request: "+e.Request.URL)
		}
	case *runtime.EventConsoleAPICalled:
		p.complaints = append(p.complaints, "console: "+string(e.Type))
	case *runtime.EventExceptionThrown:
		p.complaints = append(p.complaints, fmt.Sprintf("exception: %s %+v", e.ExceptionDetails.Text, e.ExceptionDetails.Exception))
	case *log.EventEntryAdded:
		p.complaints = append(p.complaints, "log: "+e.Entry.Text)
	}
}

func (p *tab) takeComplaints() (complaints []string) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	complaints, p.complaints = p.complaints, nil
	return complaints
}

func (p *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	testrun.Check(p.t, chromedp.Do(p.ctx, steps...))
}

func (p *tab) prefer(scheme, motion string) {
	features := []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}, {Name: "prefers-reduced-motion", Value: motion}}
	_, err := chromedp.Call(p.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: features})
	testrun.Check(p.t, err)
}

// load opens the page afresh, and waits until the map is drawn.
func (p *tab) load(fragment string) {
	p.t.Helper()
	p.do(chromedp.Navigate("about:blank"), chromedp.Navigate(p.page+fragment))
	p.await(isDrawn)
}

// show goes to an address in the open page, which is quicker than loading it.
func (p *tab) show(fragment string) {
	p.t.Helper()
	evaluate[bool](p, fmt.Sprintf(`(history.replaceState(null, "", %q), onhashchange(), true)`, fragment))
}

func (p *tab) usePhone(width, height int64) {
	p.do(chromedp.EmulateViewport(width, height, chromedp.EmulateMobile, chromedp.EmulateTouch))
}

// atBothWidths checks a page that has just been opened, on a desktop and then on a phone.
func (p *tab) atBothWidths(check func()) {
	p.t.Helper()
	check()
	p.t.Log("what follows is on a phone")
	p.usePhone(375, 667)
	p.load("")
	check()
	p.do(chromedp.EmulateViewport(1280, 900))
}

// expectOnScreen wants elements to be wholly in view, as the page is now scrolled.
func (p *tab) expectOnScreen(selectors ...string) {
	p.t.Helper()
	p.expectBoxes("box.top >= -1 && box.bottom <= innerHeight + 1", selectors)
}

// expectWithinWidth wants elements to be in view without scrolling sideways.
func (p *tab) expectWithinWidth(selectors ...string) {
	p.t.Helper()
	p.expectBoxes("box.left >= 0 && box.right <= document.documentElement.clientWidth", selectors)
}

func (p *tab) expectBoxes(condition string, selectors []string) {
	p.t.Helper()
	for _, selector := range selectors {
		misplaced := evaluate[string](p, fmt.Sprintf(`(() => {
			const box = document.querySelector(%q).getBoundingClientRect();
			return box.height > 0 && %s ? "" : JSON.stringify({ box, innerWidth, innerHeight });
		})()`, selector, condition))
		if misplaced != "" {
			p.t.Errorf("%s is out of view: %s", selector, misplaced)
		}
	}
}

// await does not use chromedp.Poll, which just after a navigation may run in the last page's context.
func (p *tab) await(condition string) {
	p.t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !evaluate[bool](p, condition); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			p.t.Fatalf("gave up waiting for %s", condition)
		}
	}
}

func evaluate[T any](p *tab, expression string) T {
	p.t.Helper()
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
	testrun.Check(p.t, err)
	return value
}

func (p *tab) texts(selector string) []string {
	p.t.Helper()
	return evaluate[[]string](p, fmt.Sprintf(`[...document.querySelectorAll(%q)].map((e) => e.textContent)`, selector))
}

func (p *tab) text(selector string) string { return strings.Join(p.texts(selector), "|") }

func (p *tab) expect(selector, want string) {
	p.t.Helper()
	if got := p.text(selector); got != want {
		p.t.Errorf("%s is %q, want %q", selector, got, want)
	}
}

func (p *tab) click(selector string) { p.do(chromedp.Click(chromedp.CSS(selector))) }
func (p *tab) press(keys string)     { p.do(chromedp.KeyEvent(keys)) }
func (p *tab) enter(selector, keys string) {
	p.do(chromedp.Focus(chromedp.CSS(selector)), chromedp.KeyEvent(keys))
}

// pixelsOf counts the map's pixels that have exactly one of the theme's colours.
func (p *tab) pixelsOf(colour string) int {
	p.picture()
	return evaluate[int](p, fmt.Sprintf(`(() => {
		const map = document.querySelector("#map");
		const want = parseInt(getComputedStyle(map).getPropertyValue("--%s").trim().slice(1), 16);
		// A copy is read, as Chromium warns of a canvas that is read often.
		const copy = new OffscreenCanvas(map.width, map.height).getContext("2d");
		copy.drawImage(map, 0, 0);
		const pixels = new DataView(copy.getImageData(0, 0, map.width, map.height).data.buffer);
		let count = 0;
		for (let at = 0; at < pixels.byteLength; at += 4) count += pixels.getUint32(at) >>> 8 === want;
		return count;
	})()`, colour))
}

// picture gives the map's pixels, once it has been drawn again.
func (p *tab) picture() string {
	return evaluate[string](p, `new Promise((done) => requestAnimationFrame(() => done(document.querySelector("#map").toDataURL())))`)
}
