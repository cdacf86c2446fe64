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
	// A heading is a question's id, between what may stand before and after it.
	heading = regexp.MustCompile(`(?i)^[ \t]*(#{1,6}[ \t]*|\\(?:sub)*(?:section|paragraph)\*?\{|\\item\[)?(\*\*|__)?[ \t]*` +
		`((?:question|problem|exercise|answer|task|part|aufgabe|frage|pregunta|ejercicio|задание|вопрос|ans|ex|no|q|a|p)\.?[ \t]*#?[ \t]*|第)?` +
		`([(\[]?)(\d+(?:[._-]\d+)*(?:[ ]?\([a-z]\)|[a-z]\b)?|[a-z]\w*(?:[._-]\w+)*)(?:题)?([.:)\]}：、]{0,3})(\*\*|__)?([.:]?)(?:[ \t]+|$)(.*)$`)
	points     = regexp.MustCompile(`(?i)[(\[]\s*\d+(?:\.\d+)?\s*(?:points?|pts?|marks?)\s*[)\]]`)
	answerLike = regexp.MustCompile(`=|->|→|⇒|(?i)^(?:yes|no|true|false|none|\d+)\b`)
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
	text := file.Text
	if m := variantTag.FindStringSubmatch(text); m != nil {
		s.Variant.Number, _ = strconv.Atoi(m[1])
		s.Variant.Seed, _ = strconv.ParseUint(m[2], 10, 64)
		s.Variant.Check, text = strings.ToLower(m[3]), strings.Replace(text, m[0], "", 1)
	}
	switch strings.ToLower(filepath.Ext(name)) {
	case ".yaml", ".yml":
		if s.readYAML(file, ids) {
			return s
		}
	case ".html", ".htm":
		text = fromHTML(text)
	}
	s.cut(strings.Split(withTablesAsText(comment.ReplaceAllString(text, "")), "\n"), ids)
	return s
}

// A mark is a line that may be the heading of a question.
type mark struct {
	line   int
	id     string
	style  string
	strong bool // nothing but a heading looks like it
	rest   string
}

// findID returns the id that a label spells, or "".
func findID(ids []string, label ...string) string {
	for _, id := range ids {
		if slices.ContainsFunc(label, func(l string) bool { return assignment.Fold(l) == assignment.Fold(id) }) {
			return id
		}
	}
	return ""
}

func markOf(line string, ids []string) (mark, bool) {
	m := heading.FindStringSubmatch(line[:min(len(line), 4000)])
	if m == nil {
		return mark{}, false
	}
	k := mark{id: findID(ids, m[3]+m[5], m[5]), style: m[4] + m[6] + m[8], rest: strings.TrimSpace(points.ReplaceAllString(m[9], ""))}
	keyword := strings.TrimSpace(m[3])
	// A1 -> x is a rule, and A1: yes an answer.
	if len(keyword) == 1 && !strings.EqualFold(keyword, "q") && (k.style == "" || strings.Contains(k.rest, "|")) || strings.HasPrefix(k.rest, "->") || strings.HasPrefix(k.rest, "→") {
		return k, false
	}
	k.strong = m[1] != "" || m[2] != "" || keyword != ""
	if m[2] != "" && m[7] == "" { // the bold goes on over a title
		_, k.rest, _ = strings.Cut(k.rest, m[2])
	}
	if k.rest == "|" || k.rest == "|-" || k.strong && !answerLike.MatchString(k.rest) && (m[1] != "" || strings.HasSuffix(k.rest, ":")) {
		k.rest = ""
	}
	return k, k.id != "" && (k.strong || k.style != "" || k.rest == "")
}

// headings picks the marks that are headings. A weak mark, such as "2.", may
// as well number a step; it counts only in the style that names most questions
// without naming one twice, and only where no strong one does.
func headings(lines, ids []string) []mark {
	var strong []mark
	weak := map[string][]mark{}
	var styles []string
	for i, line := range lines {
		k, ok := markOf(line, ids)
		if k.line = i; ok && k.strong {
			strong = append(strong, k)
		} else if ok {
			for _, style := range []string{"bare " + k.style, k.style}[min(1, len(k.rest)):] {
				if weak[style] == nil {
					styles = append(styles, style)
				}
				weak[style] = append(weak[style], k)
			}
		}
	}
	has := func(marks []mark, id string) bool {
		return slices.ContainsFunc(marks, func(k mark) bool { return k.id == id })
	}
	var best []mark
	bestScore := 0
	for _, style := range styles {
		var fresh []mark
		score := 0
		for _, k := range weak[style] {
			if has(strong, k.id) || has(fresh, k.id) {
				score -= 3
			} else {
				score += 2
			}
			if !has(strong, k.id) {
				fresh = append(fresh, k)
			}
		}
		if score > bestScore || best == nil && strong == nil {
			best, bestScore = fresh, score
		}
	}
	all := append(strong, best...)
	slices.SortFunc(all, func(a, b mark) int { return a.line - b.line })
	return all
}

func (s *Sheet) cut(lines, ids []string) {
	marks := headings(lines, ids)
	if len(marks) == 0 {
		switch text := strings.TrimSpace(strings.Join(lines, "\n")); {
		case len(ids) == 1:
			s.Answers[ids[0]] = text
		case text != "":
			s.Problem = "no heading of a question was found, such as \"## " + ids[0] + "\""
		}
		return
	}
	for i, k := range marks {
		end := len(lines)
		if i+1 < len(marks) {
			end = marks[i+1].line
		}
		text := strings.Trim(strings.Join(append([]string{k.rest}, lines[k.line+1:end]...), "\n"), "\n")
		if old := s.Answers[k.id]; strings.TrimSpace(old) != "" && strings.TrimSpace(text) != "" {
			s.Doubts[k.id] = "the sheet has more than one heading for this question"
			if i > 0 {
				s.Doubts[marks[i-1].id] = "it is not clear where this answer ends"
			}
		}
		s.Answers[k.id] += text
	}
	s.Answers[Preamble] = strings.Join(lines[:marks[0].line], "\n")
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
		if unread = cmp.Or(unread, s.Problem); s.Variant.Number > 0 {
			merged.Variant = s.Variant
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
