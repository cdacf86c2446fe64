package sheet

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"
)

var (
	htmlTable   = regexp.MustCompile(`(?is)<table.*?</table>`)
	headingTags = []string{"h1", "h2", "h3", "h4", "h5", "h6"}
	lineTags    = append([]string{"p", "div", "br", "li", "hr"}, headingTags...)
)

func withTablesAsText(text string) string { return htmlTable.ReplaceAllStringFunc(text, fromHTML) }

// fromHTML returns the text of a page, with its tables in the markdown style.
func fromHTML(page string) string {
	var b strings.Builder
	z := html.NewTokenizer(strings.NewReader(page))
	inRow, preformatted, hidden := false, false, false
	endRow := func() {
		if inRow {
			b.WriteString("|")
		}
		inRow = false
	}
	for kind := z.Next(); kind != html.ErrorToken; kind = z.Next() {
		t, opens := z.Token(), kind != html.EndTagToken
		switch {
		case kind == html.TextToken && !hidden:
			text := strings.ReplaceAll(t.Data, "\u00a0", " ")
			if !preformatted {
				text = strings.NewReplacer("\n", " ", "\t", " ").Replace(text)
			}
			if inRow {
				text = strings.ReplaceAll(text, "|", `\|`)
			}
			b.WriteString(text)
		case kind == html.TextToken, kind == html.CommentToken:
		case t.Data == "script" || t.Data == "style" || t.Data == "title":
			hidden = opens
		case t.Data == "tr":
			endRow()
			if inRow = opens; opens {
				b.WriteString("\n")
			}
		case t.Data == "table":
			endRow()
			b.WriteString("\n")
		case t.Data == "td" || t.Data == "th":
			if opens { // a cell's end tag may be left out
				b.WriteString("| ")
			} else {
				b.WriteString(" ")
			}
		case t.Data == "br" && inRow:
			b.WriteString("<br>")
		case t.Data == "img":
			b.WriteString("\n![picture]()\n")
		case slices.Contains(headingTags, t.Data) && opens:
			b.WriteString("\n## ")
		case t.Data == "pre" && !inRow:
			preformatted = opens
			b.WriteString("\n")
		case !inRow && slices.Contains(lineTags, t.Data):
			b.WriteString("\n")
		}
	}
	return b.String()
}
