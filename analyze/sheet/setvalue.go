package sheet

import (
	"regexp"
	"slices"
	"strings"

	"lookahead/analyze/assignment"
)

var (
	lastResult = regexp.MustCompile(`[})]\s*=\s*`)
	operator   = regexp.MustCompile(`^\s*(?:(∪|\+|U\b|u\b|union|,)|([-\\∖]))\s*`)
	remark     = regexp.MustCompile(`,?\s+(?://|--|#\s|\(\pL{3,}\s|because\b|since\b|(?:as|by|from)\s|[(\[](?:by|as)\s|\[\pL{3,}\s|<-|←).*$|[.;,]$`)
)

// maxNesting is the most brackets round a term of a union.
const maxNesting = 8

// value returns the readings of a set, or nil if it cannot be read or is defined by itself.
func (r *setReader) value(k key) []Reading {
	readings, known := r.values[k]
	if body, given := r.bodies[k]; given && !known {
		r.values[k] = nil
		if readings = r.evaluate(body, k.ask); readings == nil {
			readings = r.evaluate(remark.ReplaceAllString(body, ""), k.ask)
		}
		r.values[k] = readings
	}
	return readings
}

// evaluate passes over the working before the last "=", and reads a list of members or a union.
func (r *setReader) evaluate(body string, ask assignment.Ask) []Reading {
	if results := lastResult.FindAllStringIndex(body, -1); results != nil {
		result := body[results[len(results)-1][1]:]
		if strings.HasPrefix(result, "{") || setRef.MatchString(body) {
			body = result
		}
	}
	if readings := r.members(body, ask); readings != nil {
		return readings
	}
	if set, rest, ok := r.union(body, ask, 0); ok && strings.TrimSpace(rest) == "" {
		return []Reading{set}
	}
	return nil
}

// union works out unions and differences from left to right, and returns the text after them.
func (r *setReader) union(text string, ask assignment.Ask, depth int) (set Reading, rest string, ok bool) {
	members, rest, ok := r.term(text, ask, depth)
	set = distinct(nil, members)
	for ok {
		sign := operator.FindStringSubmatch(rest)
		if sign == nil {
			break
		}
		members, rest, ok = r.term(rest[len(sign[0]):], ask, depth)
		if isUnion := sign[1] != ""; isUnion {
			set = distinct(set, members)
		} else {
			set = slices.DeleteFunc(set, func(s Symbol) bool { return slices.Contains(members, s) })
		}
	}
	return set, rest, ok
}

// distinct adds to a set the members that it lacks.
func distinct(set, more Reading) Reading {
	for _, s := range more {
		if !slices.Contains(set, s) {
			set = append(set, s)
		}
	}
	return set
}

// term reads another set of the answer, a set in braces, a union in brackets, or ε.
func (r *setReader) term(text string, ask assignment.Ask, depth int) (set Reading, rest string, ok bool) {
	text = strings.TrimSpace(text)
	var readings []Reading
	ref, isRef := r.leadingReference(text)
	switch end := strings.IndexByte(text, '}') + 1; {
	case isRef:
		readings, rest = r.value(ref.key), text[ref.to:]
	case strings.HasPrefix(text, "{") && end > 0:
		readings, rest = r.members(text[:end], ask), text[end:]
	case strings.HasPrefix(text, "(") && depth < maxNesting:
		set, rest, ok = r.union(text[1:], ask, depth+1)
		rest, closed := strings.CutPrefix(strings.TrimSpace(rest), ")")
		return set, rest, ok && closed
	case strings.HasPrefix(text, "ε"):
		return Reading{{Kind: Empty}}, text[len("ε"):], true
	}
	if readings == nil {
		return nil, "", false
	}
	return readings[0], rest, true
}
