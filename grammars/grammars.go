// Package grammars holds the sample grammars and assignments.
package grammars

import "embed"

// Samples are the files that "lookahead samples" writes out.
//
//go:embed *.yaml *.ebnf course
var Samples embed.FS
