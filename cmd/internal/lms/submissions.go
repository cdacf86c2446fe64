// Package lms reads and writes the files of course systems: Canvas, Moodle and Gradescope.
//
// Submissions are untrusted. An archive is never unpacked: its entries are read
// into memory one at a time, each up to a limit, and their names never become paths.
package lms

import (
	"archive/zip"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// A System is where a submission comes from.
type System int

// The systems.
const (
	Folder System = iota
	Canvas
	Moodle
)

// A File is one that a student handed in.
type File struct {
	Name string // with forward slashes
	open func() (io.ReadCloser, error)
}

// Read returns the file's bytes, but no more than one past the limit.
func (f File) Read(limit int64) ([]byte, error) {
	r, err := f.open()
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(r, limit+1))
	return data, errors.Join(err, r.Close())
}

// A Submission is all that one student handed in.
type Submission struct {
	ID     string // unique in its class; for Canvas and Moodle, the system's number
	Name   string
	Late   bool
	System System
	Files  []File
}

// maxFiles is the most files of a class.
const maxFiles = 100_000

var (
	canvasName = regexp.MustCompile(`^(?:(.*?)_)??(LATE_)?(?:anon_([A-Za-z0-9]+)|([1-9]\d*))_(?:(\d+)_(.+)|(text|link)\.html)$`)
	moodleName = regexp.MustCompile(`^([^_/]+)(?:_(\d+))?_assignsubmission_(?:file|onlinetext)(?:_?/|_)(.+)$`)
)

// Open lists the submissions in a folder, a zip file or a single file, by id.
// skip, if not nil, names paths of a folder that are no submissions. The
// caller closes the result when it has read the files.
func Open(root string, skip func(path string) bool) ([]Submission, io.Closer, error) {
	info, err := os.Stat(root)
	var files []File
	var closer io.Closer = io.NopCloser(nil)
	switch {
	case err != nil:
	case info.IsDir():
		files, err = listFolder(root, skip)
	case strings.EqualFold(filepath.Ext(root), ".zip"):
		var archive *zip.ReadCloser
		if archive, err = zip.OpenReader(root); archive != nil {
			files, closer, err = listArchive(&archive.Reader), archive, nil // unsafe names are never used as paths
		}
	default:
		files = []File{{filepath.Base(root), func() (io.ReadCloser, error) { return os.Open(root) }}}
	}
	if len(files) > maxFiles {
		err = fmt.Errorf("it has more than %d files", maxFiles)
	}
	return group(files), closer, err
}

// litter reports whether a path is something that a system adds unasked.
func litter(name string) bool {
	return slices.ContainsFunc(strings.Split(name, "/"), func(part string) bool {
		return strings.HasPrefix(part, "._") || slices.Contains([]string{"__MACOSX", ".DS_Store", "Thumbs.db", "desktop.ini", ".git", ".gitkeep"}, part)
	})
}

func listArchive(archive *zip.Reader) []File {
	var files []File
	for _, entry := range archive.File {
		name := strings.ReplaceAll(strings.ToValidUTF8(entry.Name, "_"), `\`, "/")
		if !strings.HasSuffix(name, "/") && !litter(name) {
			files = append(files, File{cmp.Or(strings.TrimLeft(path.Clean("/"+name), "/"), "unnamed"), entry.Open})
		}
	}
	// An archive of a folder has that folder round everything.
	if len(files) > 1 && !moodleName.MatchString(files[0].Name) {
		top, _, _ := strings.Cut(files[0].Name, "/")
		if !slices.ContainsFunc(files, func(f File) bool { return !strings.HasPrefix(f.Name, top+"/") }) {
			for i := range files {
				files[i].Name = files[i].Name[len(top)+1:]
			}
		}
	}
	return files
}

func listFolder(root string, skip func(string) bool) ([]File, error) {
	var files []File
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		full := filepath.Join(root, filepath.FromSlash(name))
		switch {
		case name == ".":
			return err
		case litter(name) || skip != nil && skip(full):
			if entry.IsDir() {
				return fs.SkipDir
			}
		case err != nil || !entry.IsDir() && !entry.Type().IsRegular(): // a link could name any file
			files = append(files, File{name, func() (io.ReadCloser, error) { return nil, cmp.Or(err, errors.New("it is not a regular file")) }})
		case !entry.IsDir():
			files = append(files, File{name, func() (io.ReadCloser, error) { return os.Open(full) }})
		}
		return nil
	})
	return files, err
}

// identify tells whose a file is. Files with equal keys are one student's.
func identify(name string, canvas bool) (key string, s Submission) {
	if m := moodleName.FindStringSubmatch(name); m != nil {
		return "moodle " + cmp.Or(m[2], m[1]), Submission{ID: cmp.Or(m[2], m[1]), Name: m[1], System: Moodle}
	}
	if m := canvasName.FindStringSubmatch(name); m != nil && canvas {
		late := m[2] != "" || m[1] == "LATE"
		s = Submission{ID: m[3] + m[4], Name: strings.TrimPrefix(m[1], "LATE"), Late: late, System: Canvas}
		// Digits at the end of a name can pass for the id, so the id alone does not make two files one student's.
		return "canvas " + s.ID + " " + s.Name, s
	}
	if folder, _, nested := strings.Cut(name, "/"); nested {
		return "folder " + folder, Submission{ID: folder}
	}
	return "file " + name, Submission{ID: cmp.Or(strings.TrimSuffix(name, path.Ext(name)), name)}
}

func group(files []File) []Submission {
	// A name such as hw_1_2_s01.txt looks like one of Canvas's, so those count only where most are such.
	attachments := map[string]bool{}
	for _, f := range files {
		if m := canvasName.FindStringSubmatch(f.Name); m != nil && !strings.Contains(f.Name, "/") {
			user, attachment := m[3]+m[4], m[5]+m[7]
			attachments[user+"_"+attachment] = true
		}
	}
	canvas := 10*len(attachments) >= 8*len(files)
	byKey, claims := map[string]*Submission{}, map[string]int{}
	for i, f := range files {
		key, s := identify(norm.NFC.String(f.Name), canvas)
		if strings.HasPrefix(key, "file ") && byKey[key] != nil { // an archive can have one name twice
			key += fmt.Sprint(" ", i)
		}
		if byKey[key] == nil {
			byKey[key] = &s
			claims[s.ID]++
		}
		byKey[key].Files, byKey[key].Late = append(byKey[key].Files, f), byKey[key].Late || s.Late
	}
	var all []Submission
	taken := map[string]bool{}
	for _, key := range slices.Sorted(maps.Keys(byKey)) {
		s := *byKey[key]
		// Two files with one stem may be two students, so they are never merged.
		if claims[s.ID] > 1 && strings.HasPrefix(key, "file ") {
			s.ID = s.Files[0].Name
		}
		for base, n := s.ID, 2; taken[s.ID]; n++ {
			s.ID = fmt.Sprint(base, "-", n)
		}
		taken[s.ID], all = true, append(all, s)
	}
	slices.SortFunc(all, func(a, b Submission) int { return cmp.Compare(a.ID, b.ID) })
	return all
}
