// Package files reads inputs and writes outputs so that no failure or
// interruption leaves half a file, and no input is overwritten.
package files

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
)

// writing is held, shared, while a temporary file exists.
var writing sync.RWMutex

// Halt waits for the writes under way and lets no other begin. It is for a
// process that is about to exit.
func Halt() { writing.Lock() }

// A Change is the new content of a file.
type Change struct {
	Path string
	Data []byte
}

// Unchanged reports whether the file already has this content.
func (c Change) Unchanged() bool {
	if info, err := os.Stat(c.Path); err != nil || info.Size() != int64(len(c.Data)) || !info.Mode().IsRegular() {
		return false
	}
	old, err := os.ReadFile(c.Path)
	return err == nil && bytes.Equal(old, c.Data)
}

// Write replaces the files whose content differs, making folders as needed.
// All are first written under temporary names and only then renamed, so a
// failure to write changes none. A file keeps its mode, and a link its target.
func Write(changes ...Change) error {
	writing.RLock()
	defer writing.RUnlock()
	var staged [][2]string
	defer func() {
		for _, pair := range staged {
			_ = os.Remove(pair[0]) // gone already if it was renamed
		}
	}()
	for _, c := range changes {
		if c.Unchanged() {
			continue
		}
		path := target(c.Path)
		temporary, err := stage(path, c.Data)
		if temporary != "" {
			staged = append(staged, [2]string{temporary, path})
		}
		if err != nil {
			return fmt.Errorf("cannot write %s: %w", c.Path, Cause(err))
		}
	}
	for len(staged) > 0 {
		if err := os.Rename(staged[0][0], staged[0][1]); err != nil {
			return fmt.Errorf("cannot write %s: %w", staged[0][1], Cause(err))
		}
		staged = staged[1:]
	}
	return nil
}

// target returns the file that a path leads to, which need not exist yet.
func target(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) {
		return path // a ring of links, or a link that only the system can follow, as to a pipe
	}
	link, err := os.Readlink(path)
	if err != nil {
		return path
	}
	if !filepath.IsAbs(link) {
		folder, _ := filepath.Split(path)
		link = folder + link // Join would drop a ".." that follows a link
	}
	return target(link)
}

func stage(path string, data []byte) (temporary string, err error) {
	old, statErr := os.Stat(path)
	switch {
	case statErr == nil && old.IsDir():
		return "", errors.New("it is a folder")
	case statErr == nil && !old.Mode().IsRegular(): // a device or a pipe cannot be replaced
		return "", os.WriteFile(path, data, 0o666)
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return "", err
	}
	var file *os.File
	for file == nil {
		temporary = filepath.Join(filepath.Dir(path), fmt.Sprintf(".lookahead-%d-%d.tmp", os.Getpid(), serial.Add(1)))
		if file, err = os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err != nil && !errors.Is(err, fs.ErrExist) {
			return "", err
		}
	}
	if statErr == nil { // first, so that a private file's content is never open to others
		err = file.Chmod(old.Mode().Perm())
	}
	if err == nil {
		_, err = file.Write(data)
	}
	return temporary, errors.Join(err, file.Close())
}

var serial atomic.Int64

// Cause strips the operation and path from an error of the system.
func Cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}

// Stale returns the files of a folder that own claims, by name and first
// bytes, and that are not among the changes.
func Stale(folder string, changes []Change, own func(name string, head []byte) bool) []string {
	// Where case is ignored, a change may reach a file under another spelling.
	current := map[string][]string{}
	for _, c := range changes {
		key := strings.ToLower(filepath.Clean(c.Path))
		current[key] = append(current[key], c.Path)
	}
	var stale []string
	entries, _ := os.ReadDir(folder) // no folder, nothing stale
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		if !entry.Type().IsRegular() || slices.ContainsFunc(current[strings.ToLower(path)], func(other string) bool { return same(path, other) }) {
			continue
		}
		if file, err := os.Open(path); err == nil {
			head, _ := io.ReadAll(io.LimitReader(file, 512))
			if _ = file.Close(); own(entry.Name(), head) {
				stale = append(stale, path)
			}
		}
	}
	return stale
}

func same(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

// Remove deletes files, and a folder that this leaves empty.
func Remove(paths []string) error {
	for _, path := range paths {
		if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("cannot remove %s: %w", path, Cause(err))
		}
		if info, err := os.Lstat(filepath.Dir(path)); err == nil && info.IsDir() { // a link would go even if its folder is full
			_ = os.Remove(filepath.Dir(path)) // fails unless it is empty
		}
	}
	return nil
}
