package fasta

import (
	"cmp"
	"regexp"
	"strings"
)

// flatNames are the names that an entry may give its sequence.
type flatNames struct {
	first     string // on its first line
	version   string // accession.version
	submitted string // ENA's "AC * _name", for an entry that has no accession yet
	slice     string // the name within Ensembl's "chromosome:assembly:name:start:end:strand"
}

// id returns the name that the same source's FASTA and GFF files have.
func (n flatNames) id() string {
	if isBlank(n.first) {
		return cmp.Or(n.slice, n.version, n.submitted, n.first)
	}
	return cmp.Or(n.slice, n.version, n.first)
}

// isBlank knows EMBL's filler for what the archive will assign.
func isBlank(name string) bool {
	name, _, _ = strings.Cut(name, ".")
	return name == "" || strings.HasPrefix(name, "XXX") && strings.Trim(name, "X") == ""
}

var ensemblSlice = regexp.MustCompile(`^[a-zA-Z_]+:[^:]*:(.+):\d+:\d+:-?1;?$`)

func (n *flatNames) noteSlice(word string) {
	if match := ensemblSlice.FindStringSubmatch(word); match != nil {
		n.slice = match[1]
	}
}
