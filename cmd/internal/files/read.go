package files

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// Read returns the bytes of a file, but no more than one past the limit, so
// that the caller can refuse a huge one without holding it.
func Read(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, Cause(err)
	}
	defer func() { _ = file.Close() }()
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return nil, errors.New("it is a folder")
	}
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	return data, Cause(err)
}

// Inputs are the files that a run reads, and so must not write.
type Inputs map[string]bool

func identity(path string) string {
	// Links are followed before Abs drops a "..", and again because the working folder may be named through one.
	for _, step := range []func(string) (string, error){filepath.EvalSymlinks, filepath.Abs, filepath.EvalSymlinks} {
		if next, err := step(path); err == nil {
			path = next
		}
	}
	return strings.ToLower(path) // some file systems ignore case
}

// InputsOf returns the set of some files.
func InputsOf(paths ...string) Inputs {
	in := Inputs{}
	for _, path := range paths {
		in.Add(path)
	}
	return in
}

// Add records an input.
func (in Inputs) Add(path string) { in[identity(path)] = true }

// Has reports whether writing to a path would overwrite an input.
func (in Inputs) Has(path string) bool { return in[identity(path)] }

// Guard reports a change that would overwrite an input.
func (in Inputs) Guard(changes []Change) error {
	for _, c := range changes {
		if in.Has(c.Path) {
			return errors.New("will not overwrite the input " + c.Path + ": choose another place with -o")
		}
	}
	return nil
}

// Names hands out file names that differ, even where case is ignored.
type Names map[string]bool

// Take returns a free name: the wanted one, or that with a number.
func (n Names) Take(wanted string) string {
	name := wanted
	for i := 2; n[strings.ToLower(name)]; i++ {
		name = wanted + "-" + strconv.Itoa(i)
	}
	n[strings.ToLower(name)] = true
	return name
}

// SafeName turns any text into the name of one file, on any system.
func SafeName(text string) string {
	const longest = 120
	name := strings.Map(func(c rune) rune {
		if !unicode.IsPrint(c) || strings.ContainsRune(`/\:*?"<>|`, c) {
			return '_'
		}
		return c
	}, text)
	name = strings.Trim(strings.ToValidUTF8(name[:min(len(name), longest)], ""), ". ")
	if stem, _, _ := strings.Cut(name, "."); name == "" || device.MatchString(stem) {
		return stem + "_" + name[len(stem):]
	}
	return name
}

// device matches the names that Windows reserves, whatever extension follows.
var device = regexp.MustCompile(`(?i)^(?:CON|PRN|AUX|NUL|(?:COM|LPT)[0-9¹²³]) *$`)
