package notation

import (
	"path/filepath"
	"strings"

	"lookahead/analyze/source"
)

// extensions maps the extensions of grammar files to the notation they hint at.
var extensions = map[string]string{
	".yaml": "yaml", ".yml": "yaml", ".ebnf": "ebnf", ".wsn": "ebnf", ".isoebnf": "ebnf", ".iso-ebnf": "ebnf", ".atg": "ebnf",
	".bnf": "bnf", ".abnf": "abnf", ".y": "yacc", ".yy": "yacc", ".ypp": "yacc", ".yacc": "yacc", ".g4": "antlr",
	".md": "markdown", ".markdown": "markdown", ".html": "html", ".htm": "html", ".xhtml": "html",
	".grammar": "", ".gram": "", ".g": "", ".cfg": "", ".txt": "", ".tex": "", ".in": "",
}

var (
	yamlRules   = lazy(`(?m)^["']?rules["']?:(?:\s*$|\s+[|>{\[#])`)
	yamlLists   = lazy(`(?m)^\S+:\s*\n\s*- `)
	htmlStart   = lazy(`(?i)^\s*(?:<!doctype html|<html|<pre[ >]|<\?xml|<!--\{)`)
	antlrHeader = lazy(`(?m)^\s*(?:(?:parser|lexer)\s+)?grammar\s+\w+\s*;`)
	yaccSection = lazy(`(?m)^%%(?s:\s|/\*.*?\*/|//[^\n]*\n|%\{.*?%\})*[\w.-]+(?:\[\w+\])?(?s:\s|/\*.*?\*/)*:[^:=]`)
	yaccMarks   = lazy(`%empty\b|%prec\s|\{[^{}\n]*\$[$\d]`)
	abnfMarks   = lazy(`(?m)^[^;"'\n]*(?:=/\s|[\s(\[=/]%[xdb][0-9A-Fa-f]+\b|[\s=]\d*\*\d*[A-Za-z(\["%])`)
	abnfSlash   = lazy(`(?m)^[^;\n]*"\s+/\s`)
	signedLine  = lazy(headPattern + `\*?\s*(` + arrowSigns + `|::=|:==|:=|=|:|<-|←)`)
	spacedPlus  = lazy(`(?m)(?:[=|][ \t]*[*+]|\w[ \t]+[*+][ \t]+\w)`)
	bareOpers   = lazy(`\{[^{}\n]+\}|\[[^\[\]\n]+\]|[\w)][*+?](?:\s|$)`)
)

// sampleSize is how much of a text is looked at to tell its style.
const sampleSize = 8 << 10

// detect tells the notation of a file from its content; its extension breaks ties.
func detect(name, text string) string {
	hint := extensions[strings.ToLower(filepath.Ext(name))]
	head := text[:min(len(text), sampleSize)]
	switch {
	case hint == "markdown" || hint == "html":
		return hint
	case yamlRules().MatchString(head), yamlLists().MatchString(head) && hint == "":
		return "yaml"
	case hint == "yaml":
		if sign, _ := prevailingSign(head); sign == ":" || sign == "" || strings.HasPrefix(strings.TrimSpace(head), "- ") || strings.Contains(head, "rules:") {
			return hint
		}
	case htmlStart().MatchString(head):
		return "html"
	case hint == "" && (strings.HasPrefix(text, "```") || strings.Contains(text, "\n```")):
		return "markdown"
	}
	return detectRules(text, hint)
}

// detectRules tells the notation of a text that is just rules.
func detectRules(text, hint string) string {
	if i := strings.Index(text, "%%"); i >= 0 && yaccSection().MatchString(text[max(0, i-1):]) {
		return "yacc"
	}
	sample := blockRemarks().ReplaceAllString(text[:min(len(text), sampleSize)], "")
	sign, angled := prevailingSign(sample)
	if sign == "" && len(text) > sampleSize { // a long preamble
		sample = blockRemarks().ReplaceAllString(text[:min(len(text), 16*sampleSize)], "")
		sign, angled = prevailingSign(sample)
	}
	switch {
	case antlrHeader().MatchString(text[:min(len(text), sampleSize)]), hint == "antlr" && sign == ":":
		return "antlr"
	case sign == ":" && (hint == "yacc" || yaccMarks().MatchString(sample)), sign == "" && hint == "yacc":
		return "yacc"
	case sign == "←", strings.Contains(sample, "COMPILER") && cocoFrame().MatchString(text):
		return "ebnf"
	case angled && (sign != "=" || !strings.Contains(sample, ",")):
		return "bnf"
	case sign == "→" || sign == "" && hint != "ebnf" && hint != "abnf" || latexSign().MatchString(sample) && !quotesTerminal(sample):
		return "textbook"
	case sign == "=" && !strings.Contains(withoutStrings(sample), "|") && (hint == "abnf" || abnfMarks().MatchString(sample) && !endsRules(sample) || abnfSlash().MatchString(sample)), hint == "abnf" && sign == "":
		return "abnf"
	case quotesTerminal(sample), hint == "ebnf" && (endsRules(sample) || !spacedPlus().MatchString(sample)):
		return "ebnf"
	case endsRules(sample) && !spacedPlus().MatchString(sample) && (bareOpers().MatchString(sample) || sign == "=" && strings.Contains(sample, ", ")):
		return "ebnf"
	}
	return "textbook"
}

var abnfNoise = lazy(`"[^"\n]*"|;[^\n]*|<[^>\n]*>`)

func withoutStrings(text string) string { return abnfNoise().ReplaceAllString(text, "") }

func endsRules(text string) bool {
	text = strings.TrimSpace(text)
	return strings.HasSuffix(text, ";") || strings.HasSuffix(text, ".") || len(terminated().FindAllString(text, 3)) == 3
}

// prevailingSign returns the sign of most heads, with "→" for any arrow, and
// whether most heads have angle brackets.
func prevailingSign(text string) (sign string, angled bool) {
	count, heads, angles := map[string]int{}, 0, 0
	for at := 0; at < len(text) && heads < 50; at += lengthThrough(text[at:], 0, "\n") {
		m := signedLine().FindStringSubmatch(text[at:min(len(text), at+200)])
		if m == nil {
			continue
		}
		kind, weight := m[2], 1
		if kind == "<-" || kind == "←" {
			kind = "←"
		} else if !strings.ContainsAny(kind[:1], ":=") || strings.HasSuffix(kind, ">") {
			kind = "→"
		}
		if kind == "→" || kind == "::=" { // a title may hold a colon, but hardly these
			weight = 5
		}
		if count[kind] += weight; count[kind] > count[sign] {
			sign = kind
		}
		if heads += weight; !startsName(m[1]) {
			angles += weight
		}
	}
	return sign, 2*angles > heads
}

func hasArrowRules(text string) bool {
	sign, _ := prevailingSign(PlainText(text[:min(len(text), 16*sampleSize)]))
	return sign == "→" || sign == "::="
}

// IsGrammarFile reports whether a file that was found in a folder is meant as
// a grammar. Some extensions say so; the files of the others have to show it.
func IsGrammarFile(name string, read func() ([]byte, error)) bool {
	extension := strings.ToLower(filepath.Ext(name))
	hint, known := extensions[extension]
	if !known {
		return false
	}
	if hint != "" && hint != "yaml" && hint != "markdown" && hint != "html" || strings.HasPrefix(extension, ".gram") {
		return true
	}
	data, err := read()
	if err != nil {
		return true // so that the failure is reported
	}
	file, _ := source.Decode(name, data, "")
	if strings.Contains(file.Text[:min(len(file.Text), 400)], Generated) {
		return false
	}
	x := excerpt{text: file.Text}
	switch hint {
	case "yaml":
		return strings.Contains(x.text, "rules:") && !strings.Contains(x.text, "\nquestions:") || strings.Contains(x.text, " | ") && !strings.Contains(x.text, "questions:")
	case "markdown":
		return len(grammarBlocks(markdownBlocks(x)).blocks) > 0
	case "html":
		return len(grammarBlocks(htmlBlocks(x)).blocks) > 0
	}
	sign, _ := prevailingSign(x.text[:min(len(x.text), 16*sampleSize)])
	return hasArrowRules(x.text) || sign != "" && (strings.Contains(x.text, "|") || quotesTerminal(x.text) || sign == "=")
}

// Generated stands near the top of every document that lookahead writes, so
// that a report is never taken for a grammar.
const Generated = "Written by lookahead"
