package lms

import (
	"archive/zip"
	"bytes"
	"debug/elf"
	"errors"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"time"
)

const setupScript = `#!/usr/bin/env bash
set -e
chmod +x /autograder/source/lookahead
/autograder/source/lookahead --version
`

const runScript = `#!/usr/bin/env bash
cd "${AUTOGRADER:-/autograder}" || exit 2
exec source/lookahead grade source/assignment/ASSIGNMENT submission --gradescope -o results FLAGS
`

// Autograder returns a zip for Gradescope. files are the assignment and those
// that it names, by their paths; flags are passed on to the grader.
func Autograder(binary []byte, assignment string, files map[string][]byte, flags []string) ([]byte, error) {
	if header, err := elf.NewFile(bytes.NewReader(binary)); err != nil || header.Machine != elf.EM_X86_64 {
		return nil, errors.New("the autograder needs a lookahead built for Linux on x86-64; name one with --binary")
	}
	quote := func(word string) string { return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'" }
	quoted := make([]string, len(flags))
	for i, flag := range flags {
		quoted[i] = quote(flag)
	}
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	var err error
	add := func(name string, mode fs.FileMode, data []byte) {
		header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)}
		header.SetMode(mode)
		w, problem := archive.CreateHeader(header)
		if problem == nil {
			_, problem = w.Write(data)
		}
		err = errors.Join(err, problem)
	}
	add("setup.sh", 0o755, []byte(setupScript))
	add("run_autograder", 0o755, []byte(strings.NewReplacer("ASSIGNMENT", quote(assignment), "FLAGS", strings.Join(quoted, " ")).Replace(runScript)))
	add("lookahead", 0o755, binary)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		add("assignment/"+name, 0o644, files[name])
	}
	err = errors.Join(err, archive.Close())
	return out.Bytes(), err
}
