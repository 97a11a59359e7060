package survey

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene/internal/dna"
)

// Kind is a kind of organelle.
type Kind uint8

// The kinds. Unnamed is a record that has only a genetic code which no nucleus uses.
const (
	None Kind = iota
	Mitochondrion
	Plastid
	Apicoplast
	Unnamed
)

// Organelle is what a header says of its record.
type Organelle struct {
	Kind Kind
	Code int // 0 if the header has none
}

// Only [location=] is believed of a longer record, in bases: some yeasts letter their chromosomes up to M.
const longestMitochondrion, longestPlastid = 1_000_000, 300_000

var (
	// locations holds the values of NCBI's [location=] that have genes of the prokaryote kind.
	locations = map[string]Kind{
		"mitochondrion": Mitochondrion, "mitochondrial": Mitochondrion, "kinetoplast": Mitochondrion, "hydrogenosome": Mitochondrion,
		"chloroplast": Plastid, "plastid": Plastid, "chromoplast": Plastid, "leucoplast": Plastid, "proplastid": Plastid,
		"cyanelle": Plastid, "chromatophore": Plastid, "apicoplast": Apicoplast,
	}
	// shortNames holds the other IDs of organelles, without a leading "chr".
	shortNames = map[string]Kind{
		"m": Mitochondrion, "mt": Mitochondrion, "mito": Mitochondrion, "mtdna": Mitochondrion, "mitochondria": Mitochondrion,
		"mitochondrion_genome": Mitochondrion, "pt": Plastid, "cp": Plastid, "pltd": Plastid, "cpdna": Plastid, "api": Apicoplast,
	}
	modifier = regexp.MustCompile(`\[\s*(location|gcode|mgcode|pgcode)\s*=\s*"?([^\[\]"]*)"?\s*\]`)
	// title matches how archives describe an organelle's genome, and not a nuclear gene for one of its proteins.
	title = regexp.MustCompile(`\b(mitochondrion|chloroplast|plastid|apicoplast)(, complete (genome|sequence)|, partial genome|, whole genome shotgun|\.?$)`)
)

// Named returns the organelle that a record's header names, if any.
func Named(record fasta.Record) Organelle {
	description := strings.ToLower(record.Description)
	location, codes := "", map[string]int{}
	if strings.Contains(description, "[") {
		for _, match := range modifier.FindAllStringSubmatch(description, -1) {
			value := strings.TrimSpace(match[2])
			if number, err := strconv.Atoi(value); match[1] == "location" {
				location = value
			} else if _, unknown := dna.NewCode(number); err == nil && unknown == nil {
				codes[match[1]] = number
			}
		}
	}
	general := codes["gcode"]
	if !slices.Contains(organelleAndProkaryoteCodes, general) {
		general = 0 // it is the nucleus's
	}
	kind := locations[location]
	if location == "" {
		kind = hinted(record, description, codes)
	}
	switch {
	case kind == Mitochondrion && codes["mgcode"] != 0:
		return Organelle{kind, codes["mgcode"]}
	case (kind == Plastid || kind == Apicoplast) && codes["pgcode"] != 0:
		return Organelle{kind, codes["pgcode"]}
	case kind == None && general != 0:
		return Organelle{Unnamed, general}
	}
	return Organelle{kind, general}
}

// hinted returns the kind of a record that has no [location=].
func hinted(record fasta.Record, description string, codes map[string]int) Kind {
	id := strings.ToLower(record.ID)
	name := strings.TrimLeft(strings.TrimPrefix(id, "chr"), "_")
	kind := max(shortNames[name], locations[name])
	switch {
	case id == "chrc":
		kind = Plastid
	case kind != None:
	case codes["mgcode"] != 0 && codes["gcode"] == 0: // both together describe the organism
		kind = Mitochondrion
	case strings.Contains(description, "plast") || strings.Contains(description, "mito"):
		if match := title.FindStringSubmatch(description); match != nil {
			kind = locations[match[1]]
		}
	}
	if len(record.Bases) > longestMitochondrion || kind != Mitochondrion && len(record.Bases) > longestPlastid {
		return None
	}
	return kind
}
