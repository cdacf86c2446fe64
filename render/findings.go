package render

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"lookahead/analyze/source"
	"lookahead/report"
)

// A Checked file is what a check found in it.
type Checked struct {
	File        string
	Outcome     string // met, unmet, undecided or unreadable
	Diagnostics []source.Diagnostic
}

// place returns the lines and columns of a span; the end is one past its last character.
func place(f *source.File, span source.Span) (line, column, endLine, endColumn int) {
	line, column = f.Position(span.Start)
	endLine, endColumn = f.Position(max(span.Start, span.End))
	if endLine == line && endColumn == column {
		endColumn++
	}
	return line, column, endLine, endColumn
}

func placeJSON(f *source.File, span source.Span) object {
	line, column, endLine, endColumn := place(f, span)
	return object{{"line", line}, {"column", column}, {"end_line", endLine}, {"end_column", endColumn}}
}

// CheckJSON writes the findings of a check as JSON.
func CheckJSON(requirement string, files []Checked) []byte {
	findings := lines{}
	for _, file := range files {
		for _, d := range file.Diagnostics {
			o := object{{"file", file.File}, {"code", d.Code}, {"severity", d.Severity.String()}, {"message", d.Message}}
			o = append(o, placeJSON(d.File, d.Span())...)
			o.set("labels", each(d.Labels, func(l source.Label) any { return append(placeJSON(d.File, l.Span), field{"text", l.Text}) }))
			findings = append(findings, append(o, field{"notes", d.Notes}, field{"help", d.Help}))
		}
	}
	return encode(object{
		{"schema", schemaVersion}, {"require", requirement},
		{"files", lines(each(files, func(c Checked) any { return object{{"file", c.File}, {"outcome", c.Outcome}} }))}, {"findings", findings},
	})
}

func fullMessage(d source.Diagnostic) string {
	parts := append([]string{d.Message}, d.Notes...)
	if d.Help != "" {
		parts = append(parts, "help: "+d.Help)
	}
	return printable(strings.Join(parts, "\n"))
}

// In a SARIF message, braces are placeholders and square brackets are links.
var sarifEscaper = strings.NewReplacer("{", "{{", "}", "}}", `\`, `\\`, "[", `\[`, "]", `\]`)

// CheckSARIF writes the findings of a check as SARIF 2.1.0.
func CheckSARIF(files []Checked) []byte {
	results, meanings := lines{}, report.CodeMeanings()
	seen := map[string]int{}
	for _, file := range files {
		uri := escapePath(filepath.ToSlash(filepath.Clean(file.File)))
		for _, d := range file.Diagnostics {
			if meanings[d.Code] == "" {
				meanings[d.Code] = "A remark on reading the file: " + d.Code + "."
			}
			line, column, endLine, endColumn := place(d.File, d.Span())
			hash := fmt.Sprintf("%x", sha256.Sum256([]byte(d.Code+strings.Join(strings.Fields(d.File.Slice(d.File.Line(line))), " "))))[:16]
			seen[uri+hash]++
			region := object{{"startLine", line}, {"startColumn", column}, {"endLine", endLine}, {"endColumn", endColumn}}
			results = append(results, object{
				{"ruleId", d.Code}, {"level", d.Severity.String()}, {"message", object{{"text", sarifEscaper.Replace(fullMessage(d))}}},
				{"locations", []any{object{{"physicalLocation", object{{"artifactLocation", object{{"uri", uri}}}, {"region", region}}}}}},
				{"partialFingerprints", object{{"primaryLocationLineHash", fmt.Sprint(hash, ":", seen[uri+hash])}}},
			})
		}
	}
	rules := each(slices.Sorted(maps.Keys(meanings)), func(code string) any {
		text := object{{"text", meanings[code]}}
		return object{{"id", code}, {"shortDescription", text}, {"fullDescription", text}, {"help", text}}
	})
	return encode(object{
		{"$schema", "https://json.schemastore.org/sarif-2.1.0.json"}, {"version", "2.1.0"},
		{"runs", lines{object{{"tool", object{{"driver", object{{"name", "lookahead"}, {"rules", rules}}}}}, {"columnKind", "unicodeCodePoints"}, {"results", results}}}},
	})
}

var (
	annotationEscaper = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	propertyEscaper   = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
)

// Annotation writes a diagnostic as a workflow command of GitHub Actions.
func Annotation(d source.Diagnostic) string {
	line, column, endLine, endColumn := place(d.File, d.Span())
	where := fmt.Sprintf("file=%s,line=%d,endLine=%d", propertyEscaper.Replace(filepath.ToSlash(d.File.Name)), line, endLine)
	if line == endLine {
		where += fmt.Sprintf(",col=%d,endColumn=%d", column, endColumn)
	}
	return fmt.Sprintf("::%s %s,title=%s::%s\n", strings.Replace(d.Severity.String(), "note", "notice", 1), where, d.Code, annotationEscaper.Replace(fullMessage(d)))
}
