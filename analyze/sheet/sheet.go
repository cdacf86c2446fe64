// Package sheet reads students' answer sheets: first into an answer for each
// question, then each answer as sets, a table, a derivation and so on.
//
// It reads against the assignment's own alphabet, which settles what "e" or "#"
// means. What it cannot read it says so of, and never guesses to be wrong.
package sheet

import (
	"cmp"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"lookahead/analyze/assignment"
	"lookahead/analyze/source"
)

// MaxSize is the largest sheet, in bytes; a long one has ten thousand.
const MaxSize = 256 << 10

// maxLines is the most lines of a sheet.
const maxLines = 10_000

// A Sheet is one file of answers.
type Sheet struct {
	Answers map[string]string // by the id of the question
	// Doubts say why an answer, or the lack of one, needs a person's look.
	Doubts  map[string]string
	Problem string // why none of it could be read
	Variant assignment.Variant
}

var (
	comment    = regexp.MustCompile(`(?s)<!--.*?-->`)
	variantTag = regexp.MustCompile(`(?i)variant\W{0,4}(\d{1,6})\W+seed\W+(\d{1,20})\W+check\W+([0-9a-f]{6})\b`)
)

// Read cuts a file into the answers to the questions with these ids.
func Read(name string, data []byte, ids []string) Sheet {
	s := Sheet{Answers: map[string]string{}, Doubts: map[string]string{}}
	if len(data) > MaxSize {
		s.Problem = "the file is larger than " + strconv.Itoa(MaxSize>>10) + " KiB"
		return s
	}
	file, diagnostics := source.Decode(name, data, "")
	if source.Failed(diagnostics) {
		s.Problem = "the file is no plain text; it may be a picture, a PDF or a word processor's"
		return s
	}
	var text string
	s.Variant, text = cutVariant(file.Text)
	switch strings.ToLower(filepath.Ext(name)) {
	case ".yaml", ".yml":
		if s.readYAML(file, ids) {
			return s
		}
	case ".html", ".htm":
		text = fromHTML(text)
	}
	if lines := strings.Split(withTablesAsText(comment.ReplaceAllString(text, "")), "\n"); len(lines) > maxLines {
		s.Problem = "the file has more than " + strconv.Itoa(maxLines) + " lines"
	} else {
		s.cut(lines, ids)
	}
	return s
}

// VariantOf returns the variant that a file names, as Read would, without reading its answers.
func VariantOf(name string, data []byte) assignment.Variant {
	file, diagnostics := source.Decode(name, data, "")
	if len(data) > MaxSize || source.Failed(diagnostics) {
		return assignment.Variant{}
	}
	v, _ := cutVariant(file.Text)
	return v
}

// cutVariant takes the first line that names a variant out of a text.
func cutVariant(text string) (v assignment.Variant, rest string) {
	m := variantTag.FindStringSubmatch(text)
	if m == nil {
		return v, text
	}
	// A seed too large to parse becomes the largest, which the check code then refutes.
	v.Number, _ = strconv.Atoi(m[1])
	v.Seed, _ = strconv.ParseUint(m[2], 10, 64)
	v.Check = strings.ToLower(m[3])
	return v, strings.Replace(text, m[0], "", 1)
}

// cut gives each question the lines under its heading.
func (s *Sheet) cut(lines, ids []string) {
	index := indexIDs(ids)
	marks := headings(lines, index)
	if len(marks) == 0 {
		switch text := strings.TrimSpace(strings.Join(lines, "\n")); {
		case len(ids) == 1:
			s.Answers[ids[0]] = text
		case text != "":
			s.Problem = "no heading of a question was found, such as \"## " + ids[0] + "\""
		}
		return
	}
	s.Answers[Preamble] = strings.Join(lines[:marks[0].line], "\n")
	for i, k := range marks {
		id, end := ids[k.question], len(lines)
		if i+1 < len(marks) {
			end = marks[i+1].line
		}
		text := strings.Trim(k.rest+"\n"+strings.Join(lines[k.line+1:end], "\n"), "\n")
		switch {
		case strings.TrimSpace(s.Answers[id]) == "":
			s.Answers[id] = text
		case strings.TrimSpace(text) != "":
			s.Doubts[id] = "the sheet has more than one heading for this question"
			s.Doubts[ids[marks[i-1].question]] = "it is not clear where this answer ends"
		}
	}
	s.doubtNearHeadings(lines, marks, ids)
}

// doubtNearHeadings hands over each question whose only heading is one that
// could not be read, and the answer that has taken in its lines.
func (s *Sheet) doubtNearHeadings(lines []string, marks []mark, ids []string) {
	index, host := indexIDs(ids), Preamble
	for i, line := range lines {
		isMark := len(marks) > 0 && marks[0].line == i
		if isMark {
			host, marks = ids[marks[0].question], marks[1:]
			continue
		}
		for _, question := range nearHeading(line, index) {
			if _, headed := s.Answers[ids[question]]; !headed {
				s.Doubts[ids[question]] = "the line " + strconv.Quote(line) + " may be meant as its heading"
				s.Doubts[host] = "it is not clear where this answer ends"
			}
		}
	}
}

// Preamble is the key in Answers of what stands before the first heading.
const Preamble = ""

// Merge makes one sheet of the files that one student handed in. blank tells an answer that says nothing.
func Merge(sheets []Sheet, ids []string, blank func(id, answer string) bool) Sheet {
	if len(sheets) == 1 {
		return sheets[0]
	}
	merged, unread := Sheet{Answers: map[string]string{}, Doubts: map[string]string{}}, ""
	for _, s := range sheets {
		unread, merged.Variant = cmp.Or(unread, s.Problem), cmp.Or(merged.Variant, s.Variant)
		if s.Variant.Number > 0 && s.Variant != merged.Variant {
			merged.Problem = "two files of the submission are for different variants"
		}
		maps.Copy(merged.Doubts, s.Doubts)
		for _, id := range ids {
			switch old, answer := merged.Answers[id], s.Answers[id]; {
			case blank(id, answer):
			case old == "":
				merged.Answers[id] = answer
			case !slices.Equal(strings.Fields(old), strings.Fields(answer)):
				merged.Doubts[id] = "two files of the submission answer this question differently"
			}
		}
	}
	for _, id := range ids {
		if merged.Answers[id] == "" && unread != "" {
			merged.Doubts[id] = "the answer may be in a file of the submission that could not be read: " + unread
		}
	}
	return merged
}
