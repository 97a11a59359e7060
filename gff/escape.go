package gff

import (
	"fmt"
	"net/url"
	"strings"
)

// Escape returns a name as it stands in a file: every byte that GFF3 does not allow in a seqid
// is written as %XX. What remains is plain text in every column of GFF3 and GTF, and in FASTA.
func Escape(name string) string {
	if !strings.ContainsFunc(name, needsEscape) {
		return name
	}
	var escaped []byte
	for _, c := range []byte(name) {
		if needsEscape(rune(c)) {
			escaped = fmt.Appendf(escaped, "%%%02X", c)
		} else {
			escaped = append(escaped, c)
		}
	}
	return string(escaped)
}

func needsEscape(c rune) bool {
	return !isAlphanumeric(c) && !strings.ContainsRune("_.:^*$@!+?-|", c)
}

func isAlphanumeric(c rune) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9'
}

// asWord spells a name in letters, digits, "_" and the allowed marks. Any other byte becomes _xXX,
// and so does a "_" before an "x", so that different names stay different.
func asWord(name, allowed string) string {
	word := make([]byte, 0, len(name))
	for i, c := range []byte(name) {
		if isAlphanumeric(rune(c)) || strings.IndexByte(allowed, c) >= 0 || c == '_' && !strings.HasPrefix(name[i:], "_x") {
			word = append(word, c)
		} else {
			word = fmt.Appendf(word, "_x%02X", c)
		}
	}
	return string(word)
}

// unescape undoes Escape. Many tools do not escape, so a stray % stands for itself.
func unescape(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}
