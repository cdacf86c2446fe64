package sheet

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	saysYes   = regexp.MustCompile(`(?i)^\W*(?:answer\W+)?(?:yes|true|ja|sí|si|oui|да|it is\W*$)(?:$|[^\pL])|\b(?:so|hence|thus|therefore|answer(?: is)?)\W+yes\W*$`)
	saysNo    = regexp.MustCompile(`(?i)^\W*(?:answer\W+)?(?:no|false|nein|non|нет)(?:$|[^\pL\s]| *\n|\s+(?:[-–—:,(→⇒]|(?:it|its|the|because|since|as|there|due)\b|M\[))|^\W*it(?: isn't| is not|'s not)\s*(?:$|[.,:;])|\b(?:so|hence|thus|therefore|answer(?: is)?)\W+no\W*$`)
	saysBoth  = regexp.MustCompile(`(?i)^\W*(?:yes\W+(?:or\W+|and\W+)?no|no\W+(?:or\W+|and\W+)?yes)\W*$`)
	clauseGap = regexp.MustCompile(`(?i)[.,;](?:\s|$)|\n|\b(?:but|so|hence|thus|therefore|because|since|although|and)\b`)
	// className has a denial, the class's letters, its k, and a noun that makes the name no claim.
	className = regexp.MustCompile(`(?i)((?:\bnot|n't|\bcannot|\bnor|\bneither)\s+(?:an?\s+|be\s+|in\s+)?|\bnon-?\s*)?\b(ll|lr|slr|lalr)\s*\(?\s*(\d+|k)\s*\)?` +
		`(\s*(?:pars|table|conflict|condition|propert|autom|state|item|test|rule|require))?`)
	hedge = regexp.MustCompile(`(?i)\b(?:not|cannot|never|if|were|would|whether|unless|maybe|(?:to|may|might|could|should) be|fails?|violat\w*|prevents?|breaks?|insufficient|or)\b|n't|\?`)

	saysNone   = regexp.MustCompile(`(?i)^\W*(?:k\s*=\s*)?(?:none|never|no\W*$|∞|infinit\w*|unbounded)|\bnone\W*$`)
	noK        = regexp.MustCompile(`(?i)\bno (?:such |finite |fixed )?k\b|(?:\bnot|n't|fails?)\b[^.]*\bany k\b|does not exist|(?:not|n't) LL\s*\(k\)`)
	kAlone     = regexp.MustCompile(`(?i)^\W*(?:k\s*(?:=|is|:)\s*|LL\s*\()?(\d{1,4})\W*$`)
	kNamed     = regexp.MustCompile(`(?i)(?:^\W*|\bk\s*(?:=|is|:)\s*|\bLL\s*\(?|\b(?:answer is|needs?)\s+)(\d{1,4})\b`)
	kFails     = regexp.MustCompile(`(?i)conflict|clash|too (?:few|little|small)`)
	noConflict = regexp.MustCompile(`(?i)\b(?:no|without|resolves the) (?:conflict|clash)`)
	numberWord = regexp.MustCompile(`(?i)^\W*(?:k\s*(?:=|is)\s*)?(zero|one|two|three|four|five|six)\W*$`)
)

// Verdict reads the answer to "is the grammar in this class?".
func (a *Alphabet) Verdict(answer, class string) (is, ok bool) {
	text := strings.Join(a.lines(answer), "\n")
	yes, no := saysYes.MatchString(text), saysNo.MatchString(text)
	if yes || no {
		return yes, yes != no && !saysBoth.MatchString(text)
	}
	class = strings.NewReplacer("(", "", ")", "").Replace(class)
	for _, clause := range clauseGap.Split(text, -1) {
		for _, m := range className.FindAllStringSubmatch(clause, -1) {
			denied, isNoun := m[1] != "", m[4] != ""
			switch {
			case !strings.HasPrefix(class, strings.ToUpper(m[2])+strings.ToLower(m[3])):
			case denied && !isNoun:
				no = true
			case !isNoun && !hedge.MatchString(clause):
				yes = true
			}
		}
	}
	return yes, yes != no
}

// LeastK reads a number, or −1 for "no k". Of several numbers it takes the one
// that is not said to fail.
func (a *Alphabet) LeastK(answer string) (k int, ok bool) {
	text := strings.Join(a.lines(answer), "\n")
	if m := numberWord.FindStringSubmatch(text); m != nil {
		return slices.Index([]string{"zero", "one", "two", "three", "four", "five", "six"}, strings.ToLower(m[1])), true
	}
	if saysNone.MatchString(text) {
		return -1, true
	}
	first, _, _ := strings.Cut(text, "\n")
	if m := kAlone.FindStringSubmatch(first); m != nil && !strings.HasSuffix(first, ":") {
		k, _ = strconv.Atoi(m[1]) // it is a few digits
		return k, true
	}
	var claimed []int
	if noK.MatchString(text) {
		claimed = append(claimed, -1)
	}
	for i, clause := range clauseGap.Split(text, -1) {
		if hedge.MatchString(clause) || kFails.MatchString(clause) && !noConflict.MatchString(clause) {
			continue
		}
		if i > 0 {
			clause = "and " + clause // only the answer itself may begin with a bare number
		}
		for _, m := range kNamed.FindAllStringSubmatch(clause, -1) {
			k, _ = strconv.Atoi(m[1])
			claimed = append(claimed, k)
		}
	}
	if claimed = slices.Compact(claimed); len(claimed) != 1 {
		return 0, false
	}
	return claimed[0], true
}
