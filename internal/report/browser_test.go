package report

import (
	"context"
	"encoding/json"
	"fmt"
	"html"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/parplex/parplex"
	"github.com/parplex/parplex/internal/lptest"
)

// hostileName would run, or load something, if it left its text or its attribute.
const hostileName = `<script>document.title="run"</script>"><img src=/loaded>`

// inspector shows the page in frames, and writes down what the browser made of
// each. A frame takes the colour scheme of its element for the reader's.
const inspector = `<!doctype html>
<iframe src="/report" style="width:1200px;color-scheme:light"></iframe>
<iframe src="/report" style="width:360px;color-scheme:dark"></iframe>
<pre></pre>
<script>
onload = () => document.querySelector("pre").textContent = JSON.stringify([...document.querySelectorAll("iframe")].map(frame => {
	const page = frame.contentDocument, all = selector => [...page.querySelectorAll(selector)];
	const brightness = () => +frame.contentWindow.getComputedStyle(page.body).backgroundColor.match(/\d+/)[0];
	const isSeen = element => element.getBoundingClientRect().width > 0;
	const view = {
		Title: page.title, Heading: all("h1")[0].textContent, FirstRow: all(".largest tbody th")[0].textContent,
		Sections: all("h2").map(h => h.textContent), Scripts: all("script").length,
		Images: all("img").map(img => img.naturalWidth), Overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
		Charts: all(".plot").filter(plot => [...plot.querySelectorAll("path")].some(isSeen)).length,
		Lanes: all(".lanes svg").filter(lane => [...lane.children].some(isSeen)).length,
		Brightness: [brightness()],
	};
	for (const id of ["light", "dark"]) {
		page.getElementById(id).parentElement.click();
		view.Brightness.push(brightness());
	}
	return view;
}));
</script>`

type view struct {
	Title, Heading, FirstRow         string
	Sections                         []string
	Scripts, Overflow, Charts, Lanes int
	Images                           []int
	// Brightness is the background's: at first, and after choosing light and dark.
	Brightness [3]int
}

func TestInChromium(t *testing.T) {
	if testing.Short() {
		t.Skip("it starts a browser")
	}
	chromium := lptest.Program(t, "chromium")
	r, s := solved(t, covering(t, 40, 400, 0.2, hostileName), parplex.Options{Method: parplex.MethodColumns, Threads: 2})
	s.Name, s.Warnings = hostileName, []string{hostileName}
	pages := map[string]string{"/": inspector, "/report": written(t, r, s), "/favicon.ico": ""}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		page, found := pages[request.URL.Path]
		if !found {
			t.Errorf("the page loads %s", request.URL)
		}
		w.Header().Set("Content-Type", "text/html")
		fmt.Fprint(w, page)
	}))
	defer server.Close()
	if address := regexp.MustCompile(`(src|href)="[^d]|url\(|@import`).FindString(pages["/report"]); address != "" {
		t.Errorf("the page refers to another file: %s", address)
	}

	sections := []string{
		"Matrix", "Presolve", "Objective", "Infeasibility", "Threads", "Where the time went", "Modelled speed-up", "Largest duals", "Largest values",
	}
	const middleGrey, lanes = 128, 5 // the stages, and two threads twice
	for k, v := range inspect(t, chromium, server.URL) {
		if v.Scripts != 0 || v.Heading != hostileName || !strings.HasPrefix(v.Title, hostileName) || !strings.HasPrefix(v.FirstRow, hostileName) {
			t.Errorf("the name has not stayed text: %+v", v)
		}
		if !slices.Equal(v.Sections, sections) || !slices.Equal(v.Images, []int{cellsAcross}) || v.Charts != 3 || v.Lanes != lanes || v.Overflow > 0 {
			t.Errorf("frame %d is not drawn whole: %+v", k, v)
		}
		if b := v.Brightness; (b[0] > middleGrey) != (k == 0) || b[1] < middleGrey || b[2] > middleGrey {
			t.Errorf("frame %d has backgrounds of the brightness %v", k, b)
		}
	}
}

func inspect(t *testing.T, chromium, url string) (views [2]view) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	// It is not t.TempDir, which fails if the browser's children are still writing there.
	profile, err := os.MkdirTemp("", "parplex-chromium")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(profile) }()
	args := strings.Fields(`--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
		--disable-component-update --disable-sync --no-proxy-server --dump-dom`)
	if os.Geteuid() == 0 { // as which it does not start otherwise
		args = append(args, "--no-sandbox")
	}
	var log strings.Builder
	browser := exec.CommandContext(ctx, chromium,
		append(args, "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--user-data-dir="+profile, url)...)
	browser.Stderr, browser.WaitDelay = &log, time.Minute
	dom, err := browser.Output()
	notes := regexp.MustCompile(`<pre>(.+)</pre>`).FindSubmatch(dom)
	if notes == nil {
		t.Fatalf("the inspection failed: %v\n%s\n%s", err, dom, &log)
	}
	if err := json.Unmarshal([]byte(html.UnescapeString(string(notes[1]))), &views); err != nil {
		t.Fatal(err)
	}
	return views
}
