package main

import (
	"encoding/json"
	"html"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// browserScript uses the page as a reader would, and leaves what it saw in the page.
const browserScript = `<script>
const seen = {}, all = (selector) => [...document.querySelectorAll(selector)];
const shown = (element) => element.getClientRects().length > 0;
try {
  dispatchEvent(new Event("beforeprint"));
  seen.Folded = all("details:not([open])").length;

  const table = document.querySelector("table.steps"), bar = table.parentElement.previousElementSibling;
  const rows = [...table.tBodies[0].rows], [back, next, whole] = bar.querySelectorAll("button");
  const key = (key) => () => next.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  seen.Steps = [
    () => {}, () => next.click(), () => next.click(), key("ArrowRight"), key("ArrowLeft"), () => back.click(), () => back.click(),
    () => rows.forEach(() => next.click()), () => whole.click(),
  ].map((act) => {
    act();
    return [bar.querySelector("span").textContent, rows.filter(shown).length, rows.findIndex((row) => row.matches(".current"))].join("/");
  });

  const member = all(".member").find((m) => m.querySelector(".why").children.length > 1), why = member.querySelector(".why");
  seen.Why = [() => {}, () => member.focus(), () => member.blur()].map((act) => (act(), shown(why) ? why.innerText : ""));

  const links = all("a").map((a) => a.getAttribute("href") ?? a.getAttribute("xlink:href"));
  seen.Links = links.length;
  seen.Broken = links.filter((link) => !link.startsWith("#") || !document.getElementById(decodeURIComponent(link.slice(1))));
  seen.Twice = all("[id]").map((e) => e.id).filter((id, i, ids) => ids.indexOf(id) !== i);
  seen.Fetched = all("[src], link").length;
} catch (error) {
  seen.Error = String(error);
}
document.body.replaceChildren(Object.assign(document.createElement("output"), { textContent: JSON.stringify(seen) }));
</script>`

func TestReportInABrowser(t *testing.T) {
	t.Parallel()
	browser, folder := outputTool(t, "chromium", "chromium-browser", "google-chrome"), t.TempDir()
	path := outputWrite(t, filepath.Join(folder, "g.ebnf"), "// @example ( id )\nE ::= '(' E ')' | Имя\nИмя ::= 'id' | 'id' '</script>'\n")
	report := outputOf(t, "report", path, "--format", "html", "--sections", "all", "--method", "table")
	page := outputWrite(t, filepath.Join(folder, "g.html"), strings.Replace(report, "</body>", browserScript+"</body>", 1))

	args := []string{"--headless", "--disable-gpu", "--disable-background-networking", "--disable-component-update", "--user-data-dir=" + filepath.Join(folder, "profile")}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium has no sandbox for root
	}
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(page), "/")}
	var log strings.Builder
	cmd := exec.CommandContext(t.Context(), browser, append(args, "--dump-dom", address.String())...)
	cmd.Stderr = &log
	dom, err := cmd.Output()
	found := regexp.MustCompile(`<output>(.*)</output>`).FindSubmatch(dom)
	if err != nil || found == nil {
		t.Fatalf("the browser did not run the page: %v\n%s", err, &log)
	}
	var seen struct {
		Error                     string
		Steps, Why, Broken, Twice []string
		Links, Folded, Fetched    int
	}
	if err := json.Unmarshal([]byte(html.UnescapeString(string(found[1]))), &seen); err != nil || seen.Error != "" {
		t.Fatal(err, seen.Error)
	}

	// Each state is the status, the number of rows in view, and the current row.
	const steps = "7 steps/7/-1, Step 1 of 7/1/0, Step 2 of 7/2/1, Step 3 of 7/3/2, Step 2 of 7/2/1, Step 1 of 7/1/0, Step 1 of 7/1/0, Step 7 of 7/7/6, 7 steps/7/-1"
	if got := strings.Join(seen.Steps, ", "); got != steps {
		t.Errorf("stepping through the trace:\ngot  %s\nwant %s", got, steps)
	}
	if seen.Why[0] != "" || strings.Count(seen.Why[1], "since") < 2 || seen.Why[2] != "" {
		t.Errorf("a chain of reasons before, in and after focus: %q", seen.Why)
	}
	if seen.Links == 0 || len(seen.Broken) > 0 || len(seen.Twice) > 0 {
		t.Errorf("of %d links, %q have no target; the ids %q are used twice", seen.Links, seen.Broken, seen.Twice)
	}
	if seen.Folded > 0 || seen.Fetched > 0 {
		t.Errorf("%d parts stay folded in print, and %d need another file", seen.Folded, seen.Fetched)
	}
}
