package render

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strings"

	"lookahead/analyze/notation"
	"lookahead/report/doc"
)

const latexPreamble = `\documentclass[10pt,a4paper]{article}
\usepackage[margin=2.2cm]{geometry}
\usepackage{amsmath,amssymb,array,longtable,tikz}
\ifdefined\Umathcode
  \usepackage{fontspec}
  \IfFontExistsTF{DejaVu Sans}{\newfontfamily\lookaheadfont{DejaVu Sans}[Scale=MatchLowercase]}{}
\fi
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.6em}
\raggedright
`

// latexMacros are safe to read twice, so that a document may input several fragments.
const latexMacros = `\providecommand{\lookaheadfont}{}
\ifdefined\Umathcode
  \providecommand{\lookaheadchar}[2]{{\lookaheadfont #2}}
\else
  \providecommand{\lookaheadchar}[2]{{\footnotesize\ttfamily[U+#1]}}
\fi
\providecommand{\lookaheadmark}[1]{{\setlength{\fboxsep}{1.5pt}\fcolorbox{black}{orange!25}{#1}}}
\providecommand{\lookaheadline}[2]{\par\noindent\hangindent=\dimexpr 1.5em+#1+2em\relax\hspace*{\dimexpr 1.5em+#1\relax}#2\strut\par}
`

// A latexWriter writes LaTeX that plain pdflatex sets with its basic fonts.
type latexWriter struct {
	bytes.Buffer
	foreign map[rune]bool // the characters that pdflatex shows as code points
	err     error
}

func latex(d *doc.Document, opts Options) (Output, error) {
	w := &latexWriter{foreign: map[rune]bool{}}
	fmt.Fprintf(&w.Buffer, "%% %s.\n", notation.Generated)
	if opts.Fragment {
		w.WriteString("% It needs \\usepackage{amsmath,amssymb,array,longtable,tikz}.\n" + latexMacros + "\n")
	} else {
		fmt.Fprintf(&w.Buffer, "%s%s\\begin{document}\n{\\LARGE\\bfseries %s\\par}\n\n", latexPreamble, latexMacros, w.text(d.Title, false))
	}
	doc.Walk(d.Blocks, func(b doc.Block) {
		if w.err == nil {
			w.block(b)
		}
	})
	var out Output
	if codes := slices.Sorted(maps.Keys(w.foreign)); codes != nil {
		out.Notes = []string{fmt.Sprintf("pdflatex prints %d of the characters, such as %c, as code points; xelatex and lualatex set them", len(codes), codes[0])}
		w.WriteString("\\ifdefined\\Umathcode\\else\n{\\footnotesize A character that pdflatex cannot set is shown as its code point; xelatex and lualatex set it.\\par}\n\\fi\n")
	}
	if !opts.Fragment {
		w.WriteString("\\end{document}\n")
	}
	out.Text = bytes.ReplaceAll(w.Bytes(), []byte(lineJoint), []byte("%\n{}"))
	return out, w.err
}

func (w *latexWriter) block(b doc.Block) {
	switch b := b.(type) {
	case doc.Heading:
		fmt.Fprintf(&w.Buffer, "\\%ssection*{%s}\n", strings.Repeat("sub", min(b.Level-2, 2)), w.inline(b.Text))
	case doc.Contents, doc.Comment:
		return
	case doc.Paragraph:
		w.WriteString(w.inline(doc.Text(b)) + "\n")
	case doc.Callout:
		plain := slices.Clone(b)
		for i := range plain {
			plain[i].Marked = false
		}
		fmt.Fprintf(&w.Buffer, "\\begin{quote}\n%s\n\\end{quote}\n", w.inline(doc.Text(plain)))
	case doc.List:
		environment := map[bool]string{true: "enumerate", false: "itemize"}[b.Numbered]
		fmt.Fprintf(&w.Buffer, "\\begin{%s}\\setlength{\\itemsep}{0pt}\n", environment)
		for _, item := range b.Items {
			fmt.Fprintf(&w.Buffer, "\\item{} %s\n", w.inline(item))
		}
		fmt.Fprintf(&w.Buffer, "\\end{%s}\n", environment)
	case doc.Table:
		w.table(b)
	case doc.Listing:
		w.WriteString("\\par\\medskip{\\setlength{\\parskip}{0pt}\\raggedright\n")
		for _, line := range b.Lines {
			indent := len(line.String()) - len(strings.TrimLeft(line.String(), " "))
			fmt.Fprintf(&w.Buffer, "\\lookaheadline{%.1fem}{%s}\n", 0.55*float64(indent), strings.TrimSpace(w.inline(line)))
		}
		w.WriteString("}\n")
	case doc.Verbatim, doc.Source, doc.Program:
		var v doc.Verbatim
		v, w.err = verbatim(b)
		w.WriteString("\\par\\medskip{\\setlength{\\parskip}{0pt}\\raggedright\\small\\ttfamily\n")
		for line := range strings.Lines(strings.ReplaceAll(v.Text, "\t", "    ")) {
			fmt.Fprintf(&w.Buffer, "\\lookaheadline{0em}{%s}\n", strings.ReplaceAll(w.text(strings.TrimRight(line, "\n"), true), " ", `\ `))
		}
		w.WriteString("}\n")
	case doc.Details:
		w.WriteString(w.inline(b.Summary) + ":\n")
	case doc.Figure:
		var picture string
		picture, w.err = w.tikz(b.Picture)
		align := "\\centering"
		if _, ok := b.Picture.(doc.Railroad); ok {
			align = "\\raggedright"
		}
		fmt.Fprintf(&w.Buffer, "\\par\\medskip\\noindent\\begin{minipage}{\\linewidth}%s\n%s\\par\\smallskip{\\small %s\\par}\n\\end{minipage}\n", align, picture, w.inline(b.Caption))
	default:
		panic(unknownBlock(b))
	}
	w.WriteString("\n")
}

// columnWidths shares a line among columns: narrow ones get what they need,
// and the others the rest in proportion. It returns nil if all fit.
func columnWidths(t doc.Table) []float64 {
	const line, padding = 98.0, 2.4 // in characters
	need, sum := make([]float64, len(t.Head)), 0.0
	for _, row := range append([][]doc.Text{t.Head}, t.Rows...) {
		for i, cell := range row {
			if need[i] = max(need[i], min(1.08*float64(displayWidth(cell.String()))+padding, line)); t.Blank && i > 0 {
				need[i] = line
			}
		}
	}
	fair, wide, spare := line/float64(len(need)), 0.0, line
	for _, n := range need {
		if sum += n; n <= fair {
			spare -= n
		} else {
			wide += n
		}
	}
	if sum <= line {
		return nil
	}
	for i, n := range need {
		if n > fair {
			need[i] = spare * (n/wide*0.6 + 0.4*fair/max(spare, fair))
		}
	}
	sum = 0
	for _, n := range need {
		sum += n
	}
	for i := range need {
		need[i] /= sum
	}
	return need
}

// table writes a table that breaks across pages.
func (w *latexWriter) table(t doc.Table) {
	columns := strings.Repeat("l|", len(t.Head))
	if widths := columnWidths(t); widths != nil {
		columns = ""
		for _, share := range widths {
			columns += fmt.Sprintf(`>{\raggedright\arraybackslash}p{\dimexpr %.3f\linewidth-2\tabcolsep-0.6pt\relax}|`, share)
		}
	}
	stretch := map[bool]string{true: "2", false: "1.2"}[t.Blank]
	fmt.Fprintf(&w.Buffer, "{\\small\\renewcommand{\\arraystretch}{%s}\\setlength{\\tabcolsep}{4pt}\\setlength{\\LTleft}{0pt}\n\\begin{longtable}{|%s}\n\\hline\n", stretch, columns)
	// A repeated head lines up with its columns only in LaTeX's second run, so a short table has none.
	const shortTable = 16
	w.err = writeTable(&w.Buffer, t, &latexRows{repeatHead: len(t.Rows) > shortTable}, w.inline)
	w.WriteString("\\end{longtable}}\n")
}
