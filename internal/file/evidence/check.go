package evidence

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/annotate/annotate/internal/file/input"
)

const (
	// sampledJunctions is about how many of a file's junctions are looked up in the genome.
	sampledJunctions = 20_000
	// fewestJudged junctions are needed to say anything of their splice sites.
	fewestJudged = 20
	// Shares of junctions with splice sites. Random places have 2 to 4%, and real junctions over 90%.
	chanceSites, doubtfulSites = 0.07, 0.5
	// lostShare of a file's hints may lie on sequences that the genome lacks, such as organelles, without a warning.
	lostShare = 0.01
)

const otherAssembly = "the evidence was made for another assembly; align it to this one"

// source is what is kept of a file, to check it against the genome.
type source struct {
	name      string
	emptiness string
	lengths   map[string]int
	extents   map[string]extent
	hints     int
}

// extent sums up a file's hints on one sequence.
type extent struct {
	hints, reach int
	sample       []span
}

func newSource(file *tally, hints map[string]Hints) source {
	s := source{name: file.name, emptiness: file.emptiness, lengths: file.lengths, extents: map[string]extent{}}
	junctions, seen := 0, 0
	for _, h := range hints {
		junctions += len(h.Introns)
	}
	for _, id := range slices.Sorted(maps.Keys(hints)) {
		e := extent{hints: len(hints[id].Introns) + len(hints[id].Coding)}
		for _, intron := range hints[id].Introns {
			if e.reach, seen = max(e.reach, intron.End), seen+1; seen%(1+junctions/sampledJunctions) == 0 {
				e.sample = append(e.sample, span{intron.Start, intron.End, intron.Strand})
			}
		}
		for _, piece := range hints[id].Coding {
			e.reach = max(e.reach, piece.End)
		}
		s.extents[id], s.hints = e, s.hints+e.hints
	}
	return s
}

func (s *source) fault(text string) error { return &input.Error{Name: s.name, Err: errors.New(text)} }

// Check finds out whether evidence was made for a genome, whose sequences it is shown one by one.
type Check struct {
	fits    []fit
	firstID string
}

// fit is how one file agrees with the sequences so far.
type fit struct {
	*source
	found             map[string]bool
	hintsFound        int
	judged, withSites int
	conflict          string
}

// NewCheck begins a check.
func (s *Set) NewCheck() *Check {
	check := &Check{}
	for i := range s.sources {
		check.fits = append(check.fits, fit{source: &s.sources[i], found: map[string]bool{}})
	}
	return check
}

// Add shows the check a sequence, in either case.
func (c *Check) Add(id string, bases []byte, circular bool) {
	c.firstID = cmp.Or(c.firstID, id)
	for i := range c.fits {
		c.fits[i].add(id, bases, circular)
	}
}

func (f *fit) add(id string, bases []byte, circular bool) {
	e, has := f.extents[id]
	switch length, listed := f.lengths[id]; {
	case f.conflict != "":
	case listed && length != len(bases):
		f.conflict = fmt.Sprintf("its header gives %s %d bases, and the genome has %d", input.Excerpt(id), length, len(bases))
	case e.reach > len(bases) && !circular:
		f.conflict = fmt.Sprintf("it reaches base %d of %s, which ends at %d in the genome", e.reach, input.Excerpt(id), len(bases))
	}
	if !has {
		return
	}
	f.found[id], f.hintsFound = true, f.hintsFound+e.hints
	for _, junction := range e.sample {
		if f.judged++; hasSpliceSites(bases, junction) {
			f.withSites++
		}
	}
}

// hasSpliceSites knows GT-AG, GC-AG and AT-AC on either strand, since a wrong strand says nothing of the assembly.
func hasSpliceSites(bases []byte, at span) bool {
	if at.end > len(bases) || at.end-at.start < 4 {
		return false
	}
	const lower = 'a' - 'A'
	switch string([]byte{bases[at.start] | lower, bases[at.start+1] | lower, bases[at.end-2] | lower, bases[at.end-1] | lower}) {
	case "gtag", "gcag", "atac", "ctac", "ctgc", "gtat":
		return true
	}
	return false
}

// Verdict refuses a file that cannot be meant for the genome. Lesser doubts come as whole sentences.
func (c *Check) Verdict() (warnings []string, err error) {
	for _, f := range c.fits {
		all, withSites := f.hints, float64(f.withSites)/float64(max(f.judged, 1))
		sites := fmt.Sprintf("only %.0f%% of its junctions have splice sites (GT-AG, GC-AG or AT-AC) in this genome", 100*withSites)
		switch {
		case f.conflict != "":
			return nil, f.fault(f.conflict + "; " + otherAssembly)
		case all == 0:
			warnings = append(warnings, fmt.Sprintf("%s adds no evidence: %s.", f.name, f.emptiness))
		case f.hintsFound == 0:
			return nil, f.fault(fmt.Sprintf("none of its sequence names is in the genome: it has %s, and the genome has %s",
				input.Excerpt(f.someLost()), input.Excerpt(c.firstID)))
		case f.judged >= fewestJudged && withSites < chanceSites:
			return nil, f.fault(sites + ", as by chance; its positions are shifted, or " + otherAssembly)
		case f.judged >= fewestJudged && withSites < doubtfulSites:
			warnings = append(warnings, fmt.Sprintf("%s may be noisy, or made for another assembly: %s.", f.name, sites))
		}
		if lost := float64(all-f.hintsFound) / float64(max(all, 1)); lost > lostShare {
			warnings = append(warnings, fmt.Sprintf("The genome lacks %d of the %d sequence names in %s, such as %s, so %.0f%% of that evidence is left out.",
				len(f.extents)-len(f.found), len(f.extents), f.name, input.Excerpt(f.someLost()), 100*lost))
		}
	}
	return warnings, nil
}

// someLost names the sequence with the most hints among those that the genome lacks.
func (f *fit) someLost() (name string) {
	most := 0
	for id, e := range f.extents {
		if !f.found[id] && (e.hints > most || e.hints == most && id < name) {
			name, most = id, e.hints
		}
	}
	return name
}
