package render

import (
	"fmt"
	"html"
	"strings"

	"lookahead/report/doc"
)

func tallestBar(c doc.Chart) int {
	most := 1
	for _, bar := range c.Bars {
		most = max(most, bar.Value)
	}
	return most
}

// chartSVG draws bars, each with its value above and its label below.
func chartSVG(c doc.Chart) string {
	const slot, tall, top, bottom = 64, 150, 48, 28
	width := slot*len(c.Bars) + 20
	var b strings.Builder
	fmt.Fprintf(&b, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="12" text-anchor="middle" fill="%s">`+"\n", width, top+tall+bottom, ink)
	fmt.Fprintf(&b, `<rect width="100%%" height="100%%" fill="white"/><text x="%d" y="18" font-size="14">%s</text>`+"\n", width/2, html.EscapeString(oneLine(c.Title)))
	for i, bar := range c.Bars {
		x, height := 10+slot*i+slot/2, tall*bar.Value/tallestBar(c)
		fmt.Fprintf(&b, `<rect x="%d" y="%d" width="%d" height="%d" fill="#6c9fd4"/><text x="%d" y="%d">%d</text><text x="%[5]d" y="%[8]d">%[9]s</text>`+"\n",
			x-slot/2+6, top+tall-height, slot-12, height, x, top+tall-height-5, bar.Value, top+tall+17, html.EscapeString(oneLine(bar.Label)))
	}
	fmt.Fprintf(&b, `<path d="M10 %dH%d" stroke="%s"/>`+"\n</svg>\n", top+tall, width-10, lineColour)
	return b.String()
}
