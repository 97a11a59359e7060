package output

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
)

// descriptorPath matches the name of a process's open file, once the links among its folders are followed.
var descriptorPath = regexp.MustCompile(`^/(?:dev|proc/(\d+)(?:/task/\d+)?)/fd/(\d+)$`)

// isDescriptor reports whether a resolved path stands for an open file. It may look like a
// regular file, but replacing it would cut it off from whoever opened it.
func isDescriptor(path string) bool { return descriptorPath.MatchString(path) }

// standardStream returns standard output or standard error if a resolved path stands for it, or else nil.
// Opening them again would fail for a socket, and leave the shell's place in a file behind.
func standardStream(path string) *os.File {
	match := descriptorPath.FindStringSubmatch(path)
	if match == nil || match[1] != "" && match[1] != strconv.Itoa(os.Getpid()) {
		return nil
	}
	return map[string]*os.File{"1": os.Stdout, "2": os.Stderr}[match[2]]
}

// resolve follows symbolic links, so that the file behind a link is replaced and the link stays.
// It stops at a descriptor.
func resolve(path string) (string, error) {
	for { // ends, because the caller's Stat has met any loop of links
		dir, base := filepath.Split(path)
		dir, err := filepath.EvalSymlinks(dir + ".")
		if errors.Is(err, fs.ErrNotExist) {
			return "", errors.New("its folder does not exist")
		} else if err != nil {
			return "", err
		}
		if path, err = physical(filepath.Join(dir, base)); err != nil || isDescriptor(path) {
			return path, err
		}
		link, err := os.Readlink(path)
		if err != nil { // not a link
			return path, nil //nolint:nilerr // that is the answer
		}
		if path = link; !filepath.IsAbs(link) {
			path = dir + string(filepath.Separator) + link // Join would take "link/.." for "."
		}
	}
}

// physical makes a path absolute. filepath.Abs would start from $PWD, which may lead through a link.
func physical(path string) (string, error) {
	if filepath.IsAbs(path) || filepath.Separator != '/' {
		return filepath.Abs(path)
	}
	here, err := os.Getwd()
	if err == nil {
		here, err = filepath.EvalSymlinks(here)
	}
	return filepath.Join(here, path), err
}

// mayWrite asks the system whether this user may write to a file. Renaming another over it would
// need only the folder's permission, and would pass over owners and access lists.
func mayWrite(path string) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return file.Close()
}
