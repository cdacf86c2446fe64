package sheet

import (
	"regexp"
	"strings"

	"golang.org/x/net/html"
	"gopkg.in/yaml.v3"

	"lookahead/analyze/source"
)

var htmlTable = regexp.MustCompile(`(?is)<table.*?</table>`)

func withTablesAsText(text string) string { return htmlTable.ReplaceAllStringFunc(text, fromHTML) }

// fromHTML returns the text of a page, with its tables in the markdown style.
func fromHTML(page string) string {
	var b strings.Builder
	z := html.NewTokenizer(strings.NewReader(page))
	inRow, preformatted, hidden := false, false, false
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
			inRow = opens
			b.WriteString(map[bool]string{true: "\n|"}[opens])
		case t.Data == "td" || t.Data == "th":
			b.WriteString(map[bool]string{true: " ", false: " |"}[opens])
		case t.Data == "br" && inRow:
			b.WriteString("<br>")
		case t.Data == "img":
			b.WriteString("\n![picture]()\n")
		case len(t.Data) == 2 && t.Data[0] == 'h' && opens:
			b.WriteString("\n## ")
		case !inRow && strings.Contains(" p div br li pre table h1 h2 h3 h4 h5 h6 ", " "+t.Data+" "):
			preformatted = t.Data == "pre" && opens || t.Data != "pre" && preformatted
			b.WriteString("\n")
		}
	}
	return b.String()
}

// readYAML reads a mapping from questions to answers, and reports whether the file is one.
func (s *Sheet) readYAML(file *source.File, ids []string) bool {
	doc, problem := source.ParseYAML(file, source.Span{End: len(file.Text)})
	if problem != nil || doc.Root == nil {
		return false
	}
	root := doc.Root
	if answers := source.Lookup(root, "answers"); answers != nil {
		root = answers
	}
	for i := 0; root.Kind == yaml.MappingNode && i < len(root.Content); i += 2 {
		k, _ := markOf("## "+root.Content[i].Value, ids)
		if k.id == "" {
			continue
		}
		if _, twice := s.Answers[k.id]; twice {
			s.Doubts[k.id] = "the sheet has more than one answer to this question"
		}
		s.Answers[k.id] = strings.Join(linesOf(root.Content[i+1], 0), "\n")
	}
	return len(s.Answers) > 0
}

// listGap joins the items of a YAML list, which may be members or alternatives. It is a
// comma as in a set, and no right side has the two blanks.
const listGap = ",  "

// linesOf writes a YAML answer as a text sheet would have it.
func linesOf(n *yaml.Node, depth int) []string {
	var lines []string
	switch {
	case n.Kind == yaml.ScalarNode && strings.HasSuffix(n.Value, "|") && n.Style == 0:
		return []string{n.Value + " " + n.LineComment} // a # that stands for ε
	case n.Kind == yaml.ScalarNode:
		return []string{n.Value}
	case n.Kind == yaml.AliasNode || depth > 4:
		return []string{"![alias]()"}
	case n.Kind == yaml.SequenceNode:
		for _, item := range n.Content {
			if cells := linesOf(item, depth+1); item.Kind == yaml.SequenceNode {
				lines = append(lines, "| "+strings.Join(cells, " | ")+" |")
			} else {
				lines = append(lines, cells...)
			}
		}
		return lines
	}
	for i := 0; i < len(n.Content); i += 2 {
		key, value := n.Content[i].Value, n.Content[i+1]
		switch values := linesOf(value, depth+1); {
		case value.Kind == yaml.SequenceNode:
			lines = append(lines, key+": { "+strings.Join(values, listGap)+" }")
		case value.Kind == yaml.MappingNode && (len(value.Content) == 0 || value.Content[1].Value == "" && value.Content[1].Kind == yaml.ScalarNode):
			lines = append(lines, key+": { "+strings.ReplaceAll(strings.Join(values, ", "), ": ", "")+" }") // a set in braces
		case value.Kind == yaml.MappingNode:
			for j := 0; j < len(value.Content); j += 2 {
				lines = append(lines, "M["+key+", "+value.Content[j].Value+"] = "+strings.Join(linesOf(value.Content[j+1], depth+2), " / "))
			}
		default:
			lines = append(lines, key+": "+strings.Join(values, " "))
		}
	}
	return lines
}
