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
	alphanumeric := 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9'
	return !alphanumeric && !strings.ContainsRune("_.:^*$@!+?-|", c)
}

// unescape undoes Escape. Many tools do not escape, so a stray % stands for itself.
func unescape(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}
