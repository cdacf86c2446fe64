package sheet

import (
	"regexp"
	"slices"
	"strings"

	"lookahead/analyze/assignment"
	"lookahead/analyze/source"
)

var (
	// A heading is a question's id, between what may stand before and after it.
	heading = regexp.MustCompile(`(?i)^[ \t]*(#{1,6}[ \t]*|\\(?:sub)*(?:section|paragraph)\*?\{|\\item\[)?(\*\*|__)?[ \t]*` +
		`((?:question|problem|exercise|answer|task|part|aufgabe|frage|pregunta|ejercicio|задание|вопрос|ans|ex|no|q|a|p)\.?[ \t]*#?[ \t]*|第)?` +
		`([(\[]?)(\d+(?:[._-]\d+)*(?:[ ]?\([a-z]\)|[a-z]\b)?|[a-z]\w*(?:[._-]\w+)*)(?:题)?([.:)\]}：、]{0,3})(\*\*|__)?([.:]?)(?:[ \t]+|$)(.*)$`)
	points     = regexp.MustCompile(`(?i)[(\[]\s*\d+(?:\.\d+)?\s*(?:points?|pts?|marks?)\s*[)\]]`)
	answerLike = regexp.MustCompile(`=|->|→|⇒|(?i)^(?:yes|no|true|false|none|\d+)\b`)
	titleWord  = regexp.MustCompile(`\pL+|\d+\pL?`)
)

// questionIDs gives the place of each question, by its folded id.
type questionIDs map[string]int

func indexIDs(ids []string) questionIDs {
	index := questionIDs{}
	for i, id := range ids {
		index[assignment.Fold(id)] = i
	}
	return index
}

// A mark is a line that may be the heading of a question.
type mark struct {
	line     int
	question int // by place
	style    string
	strong   bool // nothing but a heading looks like it
	rest     string
}

func markOf(line string, ids questionIDs) (mark, bool) {
	m := heading.FindStringSubmatch(line)
	if m == nil {
		return mark{}, false
	}
	level, bold, keyword, opening, label, closing, boldEnd, colon, rest := m[1], m[2], strings.TrimSpace(m[3]), m[4], m[5], m[6], m[7], m[8], m[9]
	question, known := ids[assignment.Fold(keyword+label)]
	if !known {
		question, known = ids[assignment.Fold(label)]
	}
	k := mark{question: question, style: opening + closing + colon, strong: level+bold+keyword != "", rest: strings.TrimSpace(points.ReplaceAllString(rest, ""))}
	// A1 -> x is a rule, and A1: yes an answer.
	isLetter := len(keyword) == 1 && !strings.EqualFold(keyword, "q")
	isRule := isLetter && (k.style == "" || strings.Contains(k.rest, "|")) || strings.HasPrefix(k.rest, "->") || strings.HasPrefix(k.rest, "→")
	if !known || isRule {
		return k, false
	}
	if bold != "" && boldEnd == "" { // the bold goes on over a title
		_, k.rest, _ = strings.Cut(k.rest, bold)
	}
	isTitle := k.strong && !answerLike.MatchString(k.rest) && (level != "" || strings.HasSuffix(k.rest, ":"))
	if isTitle || k.rest == "|" || k.rest == "|-" {
		k.rest = ""
	}
	return k, k.strong || k.style != "" || k.rest == ""
}

// headings picks the marks that are headings. A weak mark, such as "2.", may
// as well number a step. Under a strong heading it does so if it begins the
// answer, if it names no later question, or if one of its style before it did.
// The other weak marks count in the one style that fits best.
func headings(lines []string, ids questionIDs) []mark {
	var strong []mark
	var styles []string
	weak := map[string][]mark{}
	numbering := map[string]bool{} // the styles that number steps under the last strong heading
	unanswered := false            // nothing has followed that heading yet
	for i, line := range lines {
		k, ok := markOf(line, ids)
		k.line = i
		switch {
		case !ok:
		case k.strong:
			strong, numbering, unanswered = append(strong, k), map[string]bool{}, k.rest == ""
			continue
		case strong != nil && (unanswered || numbering[k.style] || k.question <= strong[len(strong)-1].question):
			numbering[k.style] = true
		default:
			for _, style := range k.styles() {
				if weak[style] == nil {
					styles = append(styles, style)
				}
				weak[style] = append(weak[style], k)
			}
		}
		unanswered = unanswered && strings.TrimSpace(line) == ""
	}
	var best []mark
	bestScore := 0
	for _, style := range styles {
		if marks, score := fit(weak[style], strong); score > bestScore || best == nil && strong == nil {
			best, bestScore = marks, score
		}
	}
	marks := append(strong, best...)
	slices.SortFunc(marks, func(a, b mark) int { return a.line - b.line })
	return marks
}

// styles returns the styles that a mark has. To stand alone on its line is one.
func (k mark) styles() []string {
	if k.rest == "" {
		return []string{"bare " + k.style, k.style}
	}
	return []string{k.style}
}

// fit returns the weak marks of the questions that have no strong one, and a
// score that rises with each question named and falls with each named again.
func fit(weak, strong []mark) (marks []mark, score int) {
	headed, named := map[int]bool{}, map[int]bool{}
	for _, k := range strong {
		headed[k.question] = true
	}
	for _, k := range weak {
		if headed[k.question] || named[k.question] {
			score -= 3
		} else {
			score += 2
		}
		named[k.question] = true
		if !headed[k.question] {
			marks = append(marks, k)
		}
	}
	return marks, score
}

// nearHeading returns the questions that a line names, if it is no mark but looks meant as a heading.
func nearHeading(line string, ids questionIDs) (questions []int) {
	const longest = 60
	if len(line) > longest {
		return nil
	}
	words := titleWord.FindAllString(strings.ToLower(line), -1)
	if len(words) < 2 {
		return nil
	}
	misspelt := len(words[0]) > 4 && source.Nearest(words[0], []string{"question", "problem", "exercise", "answer", "solution"}) != ""
	if !misspelt && !strings.HasPrefix(line, "##") {
		return nil
	}
	for _, word := range words {
		if question, ok := ids[word]; ok {
			questions = append(questions, question)
		}
	}
	return questions
}
