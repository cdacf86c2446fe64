package render

import (
	"fmt"
	"html"
	"strings"

	"lookahead/report/doc"
)

// The measures of a railroad diagram, in points.
const (
	railWidth  = 720 // of a page
	railBend   = 10  // the radius of a curve
	railGap    = 12  // between boxes on a line, and between lines
	boxHeight  = 24
	boxPadding = 10
	letterWide = 7.8 // of the monospaced font at railFont
	railFont   = 13
)

type point struct{ x, y float64 }

// A stroke is a line through some points, whose corners are rounded when drawn.
type stroke struct {
	points []point
	thick  bool
}

type railBox struct {
	doc.Track
	at    point // the middle of its left side
	width float64
}

// A railDrawing is a laid-out diagram; y grows downwards.
type railDrawing struct {
	strokes       []stroke
	boxes         []railBox
	width, height float64
}

// A piece is a measured track. It is entered at its origin, and left width to
// the right and drop below.
type piece struct {
	width, up, down, drop float64
	draw                  func(d *railDrawing, at point, thick bool)
}

func (d *railDrawing) line(thick bool, points ...point) {
	d.strokes = append(d.strokes, stroke{points, thick})
}

func measure(t doc.Track, room float64) piece {
	var p piece
	switch t.Kind {
	case doc.LineTrack:
		p = measureLine(t.Parts, room)
	case doc.ChoiceTrack:
		p = measureChoice(t.Parts, room)
	case doc.LoopTrack:
		p = measureLoop(t.Parts[0], t.Parts[1], room)
	default:
		const longest = 60
		if runes := []rune(t.Label); len(runes) > longest {
			t.Label = string(runes[:longest-1]) + "…"
		}
		p = piece{width: letterWide*float64(displayWidth(t.Label)) + 2*boxPadding, up: boxHeight / 2, down: boxHeight / 2}
		p.draw = func(d *railDrawing, at point, _ bool) { d.boxes = append(d.boxes, railBox{t, at, p.width}) }
	}
	return p
}

// measureLine sets parts side by side, and goes back to the left for a new row when there is no room.
func measureLine(parts []doc.Track, room float64) piece {
	const indent = 2 * railBend
	if len(parts) == 1 {
		return measure(parts[0], room)
	}
	var rows [][]piece
	used := 0.0
	for _, part := range parts {
		p := measure(part, room-2*indent)
		if rows == nil || used+p.width > room-2*indent {
			rows, used = append(rows, nil), 0
		}
		rows[len(rows)-1], used = append(rows[len(rows)-1], p), used+p.width+railGap
	}
	if len(rows) <= 1 {
		return sideBySide(append(rows, nil)[0])
	}
	whole, lines := piece{}, make([]piece, len(rows))
	tops := make([]float64, len(rows)) // where each row is entered
	for i, row := range rows {
		if lines[i] = sideBySide(row); i > 0 {
			tops[i] = whole.down + 2*railGap + lines[i].up
		}
		whole.width, whole.down, whole.drop = max(whole.width, lines[i].width+2*indent), tops[i]+lines[i].down, tops[i]+lines[i].drop
	}
	whole.up = lines[0].up
	whole.draw = func(d *railDrawing, at point, thick bool) {
		left, right := at.x+indent, at.x+whole.width
		d.line(thick, at, point{left, at.y})
		for i, row := range lines {
			row.draw(d, point{left, at.y + tops[i]}, thick)
			end := point{left + row.width, at.y + tops[i] + row.drop}
			if i+1 == len(lines) {
				d.line(thick, end, point{right, end.y})
				break
			}
			between, next := at.y+tops[i]+row.down+railGap, at.y+tops[i+1]
			d.line(thick, end, point{right - railBend/2, end.y}, point{right - railBend/2, between}, point{at.x + railBend/2, between}, point{at.x + railBend/2, next}, point{left, next})
		}
	}
	return whole
}

func sideBySide(pieces []piece) piece {
	var row piece
	for i, p := range pieces {
		row.width, row.up, row.down = row.width+p.width+float64(min(i, 1))*railGap, max(row.up, p.up-row.drop), max(row.down, p.down+row.drop)
		row.drop += p.drop
	}
	row.draw = func(d *railDrawing, at point, thick bool) {
		for i, p := range pieces {
			if i > 0 {
				d.line(thick, at, point{at.x + railGap, at.y})
				at.x += railGap
			}
			p.draw(d, at, thick)
			at = point{at.x + p.width, at.y + p.drop}
		}
	}
	return row
}

// stacked measures tracks one below the other, and returns where each is entered.
func stacked(tracks []doc.Track, room float64) (whole piece, pieces []piece, tops []float64) {
	for i, t := range tracks {
		p, top := measure(t, room-4*railBend), 0.0
		if i > 0 {
			top = max(whole.down+railGap*2/3+p.up, tops[i-1]+pieces[i-1].drop+2*railBend)
		}
		pieces, tops = append(pieces, p), append(tops, top)
		whole.width, whole.down = max(whole.width, p.width+4*railBend), top+p.down
	}
	whole.up, whole.drop = pieces[0].up, pieces[0].drop
	return whole, pieces, tops
}

func measureChoice(branches []doc.Track, room float64) piece {
	whole, pieces, tops := stacked(branches, room)
	whole.draw = func(d *railDrawing, at point, thick bool) {
		exit := point{at.x + whole.width, at.y + whole.drop}
		for i, p := range pieces {
			marked, entry := thick || branches[i].Clashes, point{at.x + 2*railBend, at.y + tops[i]}
			end := point{entry.x + p.width, entry.y + p.drop}
			p.draw(d, entry, marked)
			d.line(marked, at, point{at.x + railBend, at.y}, point{at.x + railBend, entry.y}, entry)
			d.line(marked, end, point{exit.x - railBend, end.y}, point{exit.x - railBend, exit.y}, exit)
		}
	}
	return whole
}

func measureLoop(body, back doc.Track, room float64) piece {
	whole, pieces, tops := stacked([]doc.Track{body, back}, room)
	whole.draw = func(d *railDrawing, at point, thick bool) {
		exit, marked := point{at.x + whole.width, at.y + whole.drop}, thick || back.Clashes
		centred := func(i int) point { return point{at.x + (whole.width-pieces[i].width)/2, at.y + tops[i]} }
		forth, home := centred(0), centred(1)
		pieces[0].draw(d, forth, thick)
		pieces[1].draw(d, home, marked)
		d.line(thick, at, forth)
		d.line(thick, point{forth.x + pieces[0].width, exit.y}, exit)
		left, right := at.x+railBend/2, exit.x-railBend/2
		d.line(marked, point{right - railBend, exit.y}, point{right, exit.y}, point{right, home.y}, point{home.x + pieces[1].width, home.y})
		d.line(marked, home, point{left, home.y}, point{left, at.y}, point{left + railBend, at.y})
	}
	return whole
}

// The room above and beside the track.
const railTitle, railMargin = 26.0, 10.0

func layRailroad(r doc.Railroad) *railDrawing {
	const lead = 14
	p := measure(r.Track, railWidth-2*(railMargin+lead))
	d := &railDrawing{width: max(p.width+2*lead, letterWide*float64(displayWidth(r.Name))) + 2*railMargin, height: railTitle + max(p.up, 8) + max(p.down, 8) + railMargin}
	start := point{railMargin, railTitle + max(p.up, 8)}
	end := point{start.x + p.width + 2*lead, start.y + p.drop}
	p.draw(d, point{start.x + lead, start.y}, false)
	d.line(false, start, point{start.x + lead, start.y})
	d.line(false, point{end.x - lead, end.y}, end)
	for _, at := range []point{start, end} {
		d.line(false, point{at.x, at.y - 7}, point{at.x, at.y + 7})
	}
	return d
}

// path writes a stroke with each corner cut by a curve.
func (s stroke) path(curve func(from, corner, to point) string, move, line func(point) string) string {
	towards := func(from, to point) point {
		length := max(from.x-to.x, to.x-from.x, from.y-to.y, to.y-from.y, 1e-9)
		share := min(railBend, length) / length
		return point{from.x + (to.x-from.x)*share, from.y + (to.y-from.y)*share}
	}
	text, last := move(s.points[0]), len(s.points)-1
	for i := 1; i < last; i++ {
		from, to := towards(s.points[i], s.points[i-1]), towards(s.points[i], s.points[i+1])
		if from.y != to.y {
			text += line(from) + curve(from, s.points[i], to)
		}
	}
	return text + line(s.points[last])
}

// railroadSVG draws a diagram; link returns the address of another rule's, or "".
func railroadSVG(r doc.Railroad, link func(name string) string) string {
	d := layRailroad(r)
	var b strings.Builder
	fmt.Fprintf(&b, `<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" viewBox="0 0 %.0[1]f %.0[2]f" font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="%d">`+"\n", d.width, d.height, railFont)
	fmt.Fprintf(&b, `<rect width="100%%" height="100%%" fill="white"/><text x="%v" y="17" font-weight="bold" fill="%s">%s</text>`+"\n", railMargin, ink, html.EscapeString(oneLine(r.Name)))
	xy := func(p point) string { return fmt.Sprintf("%.4g %.5g", p.x, p.y) }
	for i, style := range []string{`stroke="` + lineColour + `" stroke-width="1.4"`, `stroke="` + markColour + `" stroke-width="3"`} {
		var path strings.Builder
		for _, s := range d.strokes {
			if s.thick == (i == 1) {
				path.WriteString(s.path(func(_, corner, to point) string { return "Q" + xy(corner) + " " + xy(to) },
					func(p point) string { return "M" + xy(p) }, func(p point) string { return "L" + xy(p) }))
			}
		}
		if path.Len() > 0 {
			fmt.Fprintf(&b, `<path fill="none" %s d="%s"/>`+"\n", style, path.String())
		}
	}
	for _, box := range d.boxes {
		radius, fill := boxHeight/2, tokenFill
		if box.Kind == doc.RuleTrack {
			radius, fill = 0, ruleFill
		}
		shape := fmt.Sprintf(`<rect x="%.4g" y="%.5g" width="%.4g" height="%d" rx="%d" fill="%s" stroke="%s"/><text x="%.4g" y="%.5g" text-anchor="middle" fill="%s">%s</text>`,
			box.at.x, box.at.y-boxHeight/2, box.width, boxHeight, radius, fill, lineColour, box.at.x+box.width/2, box.at.y+4.5, ink, html.EscapeString(oneLine(box.Label)))
		if address := link(box.Link); box.Link != "" && address != "" {
			shape = `<a href="` + html.EscapeString(address) + `">` + shape + "</a>"
		}
		b.WriteString(shape + "\n")
	}
	return b.String() + "</svg>\n"
}
