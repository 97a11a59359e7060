// Package names checks the names that users give to cells, marks, states and symbols, before they
// go into tab-separated files and file names.
package names

import (
	"fmt"
	"path/filepath"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/annotate/annotate/internal/file/input"
)

// Check refuses a name that a tab-separated file could not hold. What says what it names.
func Check(what, name string) error {
	if name == "" || name != strings.TrimSpace(name) || strings.ContainsFunc(name, unicode.IsControl) {
		return fmt.Errorf("the %s %s is empty, or holds a control character or an outer space", what, input.Excerpt(name))
	}
	return nil
}

// CheckFilePart is [Check] for a name that becomes part of a file's name.
func CheckFilePart(what, name string) error {
	if strings.ContainsAny(name, `/\`) {
		return fmt.Errorf("the %s %s cannot be part of a file name, since it holds a slash", what, input.Excerpt(name))
	}
	return Check(what, name)
}

// CheckList is [Check] for a list in a model file: no name may come twice, and JSON holds only UTF-8.
func CheckList(what string, list []string) error {
	seen := map[string]bool{}
	for _, name := range list {
		if err := Check(what, name); err != nil {
			return err
		}
		if !utf8.ValidString(name) {
			return fmt.Errorf("the %s %s is not UTF-8; save the file in that encoding", what, input.Excerpt(name))
		}
		if seen[name] {
			return fmt.Errorf("the %s %s is there twice", what, input.Excerpt(name))
		}
		seen[name] = true
	}
	return nil
}

// OfFiles names each file by its last part or, where several share that, by its path.
func OfFiles(paths []string) []string {
	list, uses := make([]string, len(paths)), map[string]int{}
	for _, path := range paths {
		uses[filepath.Base(path)]++
	}
	for i, path := range paths {
		if list[i] = filepath.Base(path); uses[list[i]] > 1 {
			list[i] = filepath.ToSlash(filepath.Clean(path))
		}
	}
	return list
}
