package render

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/goccy/go-graphviz"

	"lookahead/report/doc"
)

// The colours of pictures. What is marked also has a thick line, so that
// colour is never the only signal.
const (
	ink        = "#24292f"
	lineColour = "#57606a"
	ruleFill   = "#ddeaf8"
	tokenFill  = "#f6f8fa"
	markFill   = "#ffe2a8"
	markColour = "#b3400a"
)

var dotEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;", "\n", `\l`)

// dotLabel quotes a label. Graphviz reads entities and backslash codes in it.
func dotLabel(text string) string {
	const longest = 2000
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "…"
	}
	if strings.Contains(text, "\n") {
		text += "\n"
	}
	if text == "" {
		text = " "
	}
	return `"` + dotEscaper.Replace(printable(text)) + `"`
}

// graphOf turns any picture that Graphviz can lay out into a graph.
func graphOf(p doc.Picture) (g doc.Graph, ordered bool) {
	trees, ok := p.(doc.Trees)
	if !ok {
		return p.(doc.Graph), false
	}
	for _, t := range trees {
		base, group := len(g.Vertices), doc.Group{Label: t.Title}
		g.Vertices = append(g.Vertices, t.Vertices...)
		for i, parent := range t.Parents {
			if group.Vertices = append(group.Vertices, base+i); parent >= 0 {
				g.Arcs = append(g.Arcs, doc.Arc{From: base + parent, To: base + i})
			}
		}
		if len(trees) > 1 || t.Title != "" {
			g.Groups = append(g.Groups, group)
		}
	}
	return g, true
}

// dotOf writes a picture in the DOT language. Labels are set in Courier, the
// one font whose widths the embedded Graphviz never judges too small.
func dotOf(p doc.Picture) string {
	g, tree := graphOf(p)
	var b strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&b, format+"\n", args...) }
	line("digraph G {")
	line(`  graph [fontname=Courier, fontsize=12, fontcolor=%q, bgcolor=white, pad=0.1, nodesep=0.16, ranksep=0.28];`, ink)
	line(`  node [fontname=Courier, fontsize=12, fontcolor=%q, color=%q, shape=box, width=0.3, height=0.28, margin="0.08,0.03"];`, ink, lineColour)
	line(`  edge [fontname=Courier, fontsize=11, fontcolor=%q, color=%q, arrowsize=0.65];`, ink, lineColour)
	switch {
	case tree:
		line("  graph [ordering=out, splines=line]; edge [dir=none];")
	case g.Sideways:
		line("  graph [rankdir=LR, ranksep=0.45];")
	default:
		line("  graph [nodesep=0.3, ranksep=0.4];")
	}
	for i, v := range g.Vertices {
		line("  n%d [label=%s, %s];", i, dotLabel(v.Label), vertexStyle(v))
	}
	for i, group := range g.Groups {
		var members strings.Builder
		for _, v := range group.Vertices {
			fmt.Fprintf(&members, " n%d;", v)
		}
		line(`  subgraph cluster%d { label=%s; style="rounded,dashed"; color="#8c959f";%s }`, i, dotLabel(group.Label), members.String())
	}
	for _, a := range g.Arcs {
		var attributes []string
		if a.Label != "" {
			attributes = append(attributes, "label="+dotLabel(a.Label))
		}
		if a.Marked {
			attributes = append(attributes, fmt.Sprintf("color=%q, penwidth=2.5", markColour))
		}
		if g.Vertices[a.From].Hidden || g.Vertices[a.To].Hidden {
			attributes = append(attributes, "style=invis")
		}
		line("  n%d -> n%d [%s];", a.From, a.To, strings.Join(attributes, ", "))
	}
	b.WriteString("}")
	return strings.ReplaceAll(b.String(), " [];", ";")
}

func vertexStyle(v doc.Vertex) string {
	style, fill, extra := "filled,rounded", ruleFill, ""
	switch v.Role {
	case doc.TokenRole, doc.StateRole:
		style, fill = "filled", tokenFill
	case doc.NoteRole:
		style, fill, extra = "solid", "white", ", shape=plaintext"
	}
	if v.Marked {
		fill, extra = markFill, fmt.Sprintf(", color=%q, penwidth=2.5", markColour)
	}
	if v.Hidden {
		style = "invis"
	}
	return fmt.Sprintf("style=%q, fillcolor=%q%s", style, fill, extra)
}

var svgNoise = regexp.MustCompile(`(?s)^.*?<svg|<!--.*?-->\n?|<title>.*?</title>\n?| id="(?:node|edge|clust|graph)\d+"| xmlns:xlink="[^"]*"`)

// svgOf draws a picture as an <svg> element. link returns the address of another figure, or "".
func svgOf(p doc.Picture, link func(name string) string) (string, error) {
	switch p := p.(type) {
	case doc.Chart:
		return chartSVG(p), nil
	case doc.Railroad:
		return railroadSVG(p, link), nil
	}
	out, err := layOut(dotOf(p), graphviz.SVG)
	return "<svg" + svgNoise.ReplaceAllString(string(out), ""), err
}
