package render

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/olekukonko/ll"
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

// latexRows is the tablewriter renderer for the rows of a longtable.
type latexRows struct {
	out        io.Writer
	repeatHead bool
}

func (r *latexRows) Start(out io.Writer) error { r.out = out; return nil }

func (r *latexRows) Header(rows [][]string, _ tw.Formatting) {
	for _, row := range rows {
		_, _ = fmt.Fprintf(r.out, "\\bfseries %s \\\\ \\hline\n", strings.Join(row, ` & \bfseries `))
	}
	if r.repeatHead {
		_, _ = io.WriteString(r.out, "\\endhead\n")
	}
}

// Row begins with a group, since the \\ before it would take a bracket or a star for its own.
func (r *latexRows) Row(row []string, _ tw.Formatting) {
	_, _ = fmt.Fprintf(r.out, "{}%s \\\\ \\hline\n", strings.Join(row, " & "))
}

func (*latexRows) Footer([][]string, tw.Formatting) {}
func (*latexRows) Line(tw.Formatting)               {}
func (*latexRows) Config() tw.Rendition             { return tw.Rendition{} }
func (*latexRows) Close() error                     { return nil }
func (*latexRows) Logger(*ll.Logger)                {}
