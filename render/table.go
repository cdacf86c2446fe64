package render

import (
	"bytes"
	"errors"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/tw"

	"lookahead/report/doc"
)

// writeTable sets a table with tablewriter, which escapes nothing itself: cell
// must return text that is safe and on one line.
func writeTable(out *bytes.Buffer, t doc.Table, renderer tw.Renderer, cell func(doc.Text) string) error {
	cells := func(row []doc.Text) []string {
		texts := make([]string, len(row))
		for i, text := range row {
			texts[i] = cell(text)
		}
		return texts
	}
	rows := make([][]string, len(t.Rows))
	for i, row := range t.Rows {
		rows[i] = cells(row)
	}
	table := tablewriter.NewTable(out,
		tablewriter.WithRenderer(renderer),
		tablewriter.WithHeaderAutoFormat(tw.Off),
		tablewriter.WithHeaderAutoWrap(tw.WrapNone), tablewriter.WithRowAutoWrap(tw.WrapNone),
		tablewriter.WithHeaderAlignment(tw.AlignLeft), tablewriter.WithRowAlignment(tw.AlignLeft),
		tablewriter.WithEastAsian(tw.Off)) // the same bytes in every locale
	table.Header(cells(t.Head))
	return errors.Join(table.Bulk(rows), table.Render())
}
