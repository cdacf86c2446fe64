package render

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"

	"lookahead/report/doc"
)

// plainText sets a document for a terminal.
func plainText(d *doc.Document, opts Options) (Output, error) {
	var out bytes.Buffer
	var output Output
	var err error
	underline := func(text, with string) {
		fmt.Fprintf(&out, "%s\n%s\n", text, strings.Repeat(with, min(displayWidth(text), 80)))
	}
	if d.Title != "" && !opts.Fragment {
		underline(oneLine(d.Title), "=")
		out.WriteString("\n")
	}
	line := func(t doc.Text) string { return oneLine(t.String()) }
	doc.Walk(d.Blocks, func(b doc.Block) {
		before := out.Len()
		switch b := b.(type) {
		case doc.Heading:
			underline(line(b.Text), "-")
		case doc.Contents, doc.Comment:
		case doc.Paragraph:
			fmt.Fprintln(&out, line(doc.Text(b)))
		case doc.Callout:
			fmt.Fprintln(&out, line(doc.Text(b)))
		case doc.List:
			for i, item := range b.Items {
				if b.Numbered {
					fmt.Fprintf(&out, "%2d. %s\n", i+1, line(item))
				} else {
					fmt.Fprintf(&out, "  - %s\n", line(item))
				}
			}
		case doc.Table:
			if err == nil {
				err = textTable(&out, b, line)
			}
		case doc.Listing:
			fmt.Fprintln(&out, printable(listingText(b)))
		case doc.Verbatim, doc.Source, doc.Program:
			v, problem := verbatim(b)
			err = errors.Join(err, problem)
			fmt.Fprintln(&out, strings.TrimRight(printableLines(v.Text), "\n"))
		case doc.Details:
			fmt.Fprintf(&out, "%s:\n", line(b.Summary))
		case doc.Figure:
			if trees, ok := b.Picture.(doc.Trees); ok && !hasHidden(trees) {
				fmt.Fprintf(&out, "%s\n%s", line(b.Caption), printable(treesText(trees)))
			}
			if opts.Folder != "" && err == nil {
				var files []File
				files, err = pictureFiles(b, opts.Prefix, nil)
				output.Pictures = append(output.Pictures, files...)
			}
		default:
			panic(unknownBlock(b))
		}
		if out.Len() > before {
			out.WriteString("\n")
		}
	})
	output.Text = append(bytes.TrimRight(out.Bytes(), "\n"), '\n')
	return output, err
}

func hasHidden(trees doc.Trees) bool {
	for _, t := range trees {
		for _, v := range t.Vertices {
			if v.Hidden {
				return true
			}
		}
	}
	return false
}

func textTable(out *bytes.Buffer, t doc.Table, cell func(doc.Text) string) error {
	var table bytes.Buffer
	err := writeTable(&table, t, renderer.NewBlueprint(tw.Rendition{Borders: tw.BorderNone, Symbols: tw.NewSymbols(tw.StyleLight)}), cell)
	for line := range strings.Lines(table.String()) {
		fmt.Fprintln(out, strings.TrimRight(line, " \n"))
	}
	return err
}

func listingText(l doc.Listing) string {
	lines := make([]string, len(l.Lines))
	for i, line := range l.Lines {
		lines[i] = strings.TrimRight(oneLine(line.String()), " ")
	}
	return strings.Join(lines, "\n")
}

// treesText draws trees with one node to a line; marked nodes get a pointer.
func treesText(trees doc.Trees) string {
	var b strings.Builder
	for k, t := range trees {
		if k > 0 {
			b.WriteString("\n")
		}
		if t.Title != "" {
			b.WriteString(t.Title + ":\n")
		}
		lastChild := make([]int, len(t.Vertices))
		for i, parent := range t.Parents {
			if parent >= 0 {
				lastChild[parent] = i
			}
		}
		indent := make([]string, len(t.Vertices)) // of each node's children
		for i, v := range t.Vertices {
			if parent := t.Parents[i]; parent >= 0 && lastChild[parent] == i {
				b.WriteString(indent[parent] + "└─ ")
				indent[i] = indent[parent] + "   "
			} else if parent >= 0 {
				b.WriteString(indent[parent] + "├─ ")
				indent[i] = indent[parent] + "│  "
			}
			if b.WriteString(oneLine(v.Label)); v.Marked {
				b.WriteString("  ◀")
			}
			b.WriteString("\n")
		}
	}
	return b.String()
}
