package render

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"lookahead/report/doc"
)

// The room for a picture on a page, in points.
const pageWide, pageTall = 460.0, 600.0

// A tikzPicture collects commands in coordinates that are scaled to fit a page.
type tikzPicture struct {
	strings.Builder
	scale float64
}

func newTikz(width, height, largest float64) *tikzPicture {
	p := &tikzPicture{scale: min(largest, pageWide/width, pageTall/height)}
	fmt.Fprintf(&p.Builder, "\\begin{tikzpicture}[x=1pt, y=1pt, every node/.style={scale=%.3f, inner sep=0pt, font=\\ttfamily\\fontsize{12}{14}\\selectfont}]\n", p.scale)
	return p
}

func (p *tikzPicture) at(q point) string { return fmt.Sprintf("(%.1f,%.1f)", q.x*p.scale, q.y*p.scale) }

func (p *tikzPicture) box(style string, centre point, width, height float64) {
	fmt.Fprintf(&p.Builder, "\\path[%s] %s rectangle %s;\n", style, p.at(point{centre.x - width/2, centre.y - height/2}), p.at(point{centre.x + width/2, centre.y + height/2}))
}

func (p *tikzPicture) label(style string, at point, text string) {
	fmt.Fprintf(&p.Builder, "\\node[%s] at %s {\\strut %s};\n", style, p.at(at), text)
}

func (p *tikzPicture) done() string { return p.String() + "\\end{tikzpicture}" }

func (w *latexWriter) tikz(picture doc.Picture) (string, error) {
	switch picture := picture.(type) {
	case doc.Railroad:
		return w.tikzRailroad(picture), nil
	case doc.Chart:
		return w.tikzChart(picture), nil
	}
	plain, err := layOut(dotOf(picture), "plain")
	if err != nil {
		return "", err
	}
	g, tree := graphOf(picture)
	return w.tikzGraph(g, tree, strings.ReplaceAll(string(plain), "\\\n", ""))
}

// numbers reads fields that are inches as points.
func numbers(fields []string) []float64 {
	values := make([]float64, len(fields))
	for i, field := range fields {
		inches, _ := strconv.ParseFloat(field, 64)
		values[i] = 72 * inches
	}
	return values
}

func (w *latexWriter) tikzLabel(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = "{}" + strings.ReplaceAll(w.text(line, true), " ", `\ `)
	}
	return strings.Join(lines, `\\`)
}

// tikzGraph draws a graph at the places that Graphviz's plain format gives.
func (w *latexWriter) tikzGraph(g doc.Graph, tree bool, plain string) (string, error) {
	var p *tikzPicture
	places := make([][]float64, len(g.Vertices)) // x, y, width, height
	arcs := map[string][]doc.Arc{}
	for _, a := range g.Arcs {
		key := fmt.Sprintf("n%d n%d", a.From, a.To)
		arcs[key] = append(arcs[key], a)
	}
	for line := range strings.Lines(plain) {
		switch f := strings.Fields(line); {
		case len(f) == 4 && f[0] == "graph":
			p = newTikz(numbers(f)[2], numbers(f)[3], 0.8)
		case p == nil || len(f) < 6:
		case f[0] == "node":
			i, _ := strconv.Atoi(f[1][1:])
			places[i] = numbers(f[2:6])
		case f[0] == "edge" && len(arcs[f[1]+" "+f[2]]) > 0:
			a := arcs[f[1]+" "+f[2]][0]
			arcs[f[1]+" "+f[2]] = arcs[f[1]+" "+f[2]][1:]
			if !g.Vertices[a.From].Hidden && !g.Vertices[a.To].Hidden {
				w.tikzArc(p, a, tree, f)
			}
		}
	}
	if p == nil {
		return "", errors.New("drawing a diagram: Graphviz gave no layout")
	}
	for i, v := range g.Vertices {
		centre, style := point{places[i][0], places[i][1]}, map[doc.Role]string{doc.RuleRole: "draw, fill=blue!10, rounded corners=2pt", doc.TokenRole: "draw, fill=black!4", doc.StateRole: "draw, fill=black!4"}[v.Role]
		if v.Marked {
			style = "draw=orange!70!black, line width=1.4pt, fill=orange!25"
		}
		if v.Hidden {
			p.box("", centre, places[i][2], places[i][3])
			continue
		}
		p.box(style, centre, places[i][2], places[i][3])
		p.label("align=left", centre, w.tikzLabel(v.Label))
	}
	for _, group := range g.Groups {
		low, high := point{math.Inf(1), math.Inf(1)}, point{math.Inf(-1), math.Inf(-1)}
		for _, v := range group.Vertices {
			x, y, wide, tall := places[v][0], places[v][1], places[v][2]/2+6, places[v][3]/2+6
			low, high = point{min(low.x, x-wide), min(low.y, y-tall)}, point{max(high.x, x+wide), max(high.y, y+tall)}
		}
		p.box("draw=black!50, dashed, rounded corners=3pt", point{(low.x + high.x) / 2, (low.y + high.y) / 2}, high.x-low.x, high.y-low.y)
		p.label("anchor=south", point{(low.x + high.x) / 2, high.y + 2}, w.tikzLabel(group.Label))
	}
	return p.done(), nil
}

func (w *latexWriter) tikzArc(p *tikzPicture, a doc.Arc, tree bool, fields []string) {
	count, _ := strconv.Atoi(fields[3])
	xy := numbers(fields[4 : 4+2*count])
	at := func(i int) string { return p.at(point{xy[2*i], xy[2*i+1]}) }
	style := map[bool]string{true: "black!70", false: "black!70, -latex, shorten >=" + fmt.Sprintf("%.1fpt", -7*p.scale)}[tree]
	if a.Marked {
		style += ", orange!70!black, line width=1.4pt"
	}
	fmt.Fprintf(&p.Builder, "\\draw[%s] %s", style, at(0))
	for i := 1; i+2 < count; i += 3 {
		fmt.Fprintf(&p.Builder, " .. controls %s and %s .. %s", at(i), at(i+1), at(i+2))
	}
	if p.WriteString(";\n"); a.Label != "" {
		place := numbers(fields[len(fields)-4 : len(fields)-2])
		p.label("", point{place[0], place[1]}, w.tikzLabel(a.Label))
	}
}

func (w *latexWriter) tikzRailroad(r doc.Railroad) string {
	d := layRailroad(r)
	p := newTikz(d.width, d.height, 0.64)
	at := func(q point) string { return p.at(point{q.x, -q.y}) }
	p.label("anchor=west", point{railMargin, -12}, w.tikzLabel(r.Name))
	for _, s := range d.strokes {
		fmt.Fprintf(&p.Builder, "\\draw[%s] %s;\n", map[bool]string{true: "orange!70!black, line width=1.6pt", false: "black!70"}[s.thick],
			s.path(func(_, corner, to point) string { return " .. controls " + at(corner) + " .. " + at(to) }, at, func(q point) string { return " -- " + at(q) }))
	}
	for _, box := range d.boxes {
		centre, style := point{box.at.x + box.width/2, -box.at.y}, fmt.Sprintf("draw, fill=black!4, rounded corners=%.1fpt", boxHeight/2*p.scale)
		if box.Kind == doc.RuleTrack {
			style = "draw, fill=blue!10"
		}
		p.box(style, centre, box.width, boxHeight)
		p.label("scale=1.15", centre, w.tikzLabel(box.Label))
	}
	return p.done()
}

func (w *latexWriter) tikzChart(c doc.Chart) string {
	const slot, tall = 60.0, 140.0
	p := newTikz(slot*float64(len(c.Bars)), 2*tall, 0.75)
	for i, bar := range c.Bars {
		x, height := slot*float64(i), tall*float64(bar.Value)/float64(tallestBar(c))
		p.box("draw, fill=blue!25", point{x, height / 2}, slot-10, height)
		p.label("", point{x, height + 9}, strconv.Itoa(bar.Value))
		p.label("", point{x, -10}, w.text(bar.Label, true))
	}
	return p.done()
}
