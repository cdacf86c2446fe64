package render

import (
	"fmt"
	"strings"
	"unicode"

	"lookahead/report/doc"
)

// mermaidLabel quotes a label, with every mark as a code.
func mermaidLabel(text string) string {
	var b strings.Builder
	for _, c := range printable(text) {
		switch {
		case c == '\n':
			b.WriteString("<br>")
		case c == ' ' || unicode.IsLetter(c) || unicode.IsDigit(c) || c > unicode.MaxASCII:
			b.WriteRune(c)
		default:
			fmt.Fprintf(&b, "#%d;", c)
		}
	}
	return `"` + b.String() + ` "`
}

// mermaidOf writes a graph or trees as a Mermaid flowchart.
func mermaidOf(p doc.Picture) string {
	g, tree := graphOf(p)
	lines, link := []string{"flowchart TD"}, "-->"
	if g.Sideways {
		lines[0] = "flowchart LR"
	}
	if tree {
		link = "---"
	}
	add := func(format string, args ...any) { lines = append(lines, "  "+fmt.Sprintf(format, args...)) }
	for i, v := range g.Vertices {
		shape := map[bool]string{true: "(%s)", false: "[%s]"}[v.Role == doc.RuleRole]
		if add("n%d"+shape, i, mermaidLabel(v.Label)); v.Marked {
			add("style n%d stroke:%s,stroke-width:3px", i, markColour)
		}
	}
	for i, group := range g.Groups {
		add("subgraph g%d [%s]", i, mermaidLabel(group.Label))
		for _, v := range group.Vertices {
			add("  n%d", v)
		}
		add("end")
	}
	for _, a := range g.Arcs {
		arrow := link
		if a.Marked {
			arrow = "==>"
		}
		if a.Label != "" {
			arrow += "|" + mermaidLabel(a.Label) + "|"
		}
		add("n%d %s n%d", a.From, arrow, a.To)
	}
	return strings.Join(lines, "\n")
}
