package prok

import (
	"cmp"
	"fmt"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/internal/file/modelfile"
	"github.com/annotate/annotate/model"
)

// Check refuses values that are no model, naming the field, from field down.
func (m *Model) Check(field string) error {
	if m == nil {
		return fmt.Errorf("%s: must not be null", field)
	}
	if m.Revision < 0 || m.Revision > revision {
		return fmt.Errorf("%s.revision: is %d, and this program knows 0 to %d; upgrade annotate", field, m.Revision, revision)
	}
	code, err := dna.NewCode(m.Code)
	if err != nil {
		return fmt.Errorf("%s.genetic_code: %w", field, err)
	}
	sense := codonTable(code.ExpectedCodons(0.5))
	var stops codonTable
	for codon, p := range sense {
		if p == 0 {
			stops[codon] = 1
		}
	}
	return cmp.Or(
		checkWords(field+".between_genes", m.Background),
		m.Coding.check(field+".coding", &sense),
		m.Starts.check(field+".starts", m.startCodons(), &sense),
		m.Stops.check(field+".stops", &stops),
		m.Layout.check(field+".layout"),
	)
}

func checkWords(field string, chain model.Chain) error {
	return checkChain(field, chain, wordOrder, 1)
}

func checkChain(field string, chain model.Chain, order, columns int) error {
	if chain.Order != order {
		return fmt.Errorf("%s.order: is %d, and must be %d", field, chain.Order, order)
	}
	err := chain.Check(field, columns)
	for column, probs := range chain.Probs {
		err = cmp.Or(err, checkPositive(modelfile.Index(field+".probs", column), probs...))
	}
	return err
}

// check refuses a table that is not a distribution over just the codons that are positive in allowed.
// If that is nil, all are.
func (t *codonTable) check(field string, allowed *codonTable) error {
	if err := modelfile.CheckDistribution(field, t[:], len(t)); err != nil {
		return err
	}
	for codon, p := range t {
		possible := allowed == nil || allowed[codon] > 0
		if !possible && p > 0 {
			return fmt.Errorf("%s: must be 0 under this genetic code", modelfile.Index(field, codon))
		}
		if possible && p < 1/probabilityDigits {
			return checkPositive(modelfile.Index(field, codon), p)
		}
	}
	return nil
}

// checkPositive refuses probabilities that are zero or next to it, which would make scores infinite.
func checkPositive(field string, probs ...float64) error {
	for _, p := range probs {
		if p < 1/probabilityDigits {
			return fmt.Errorf("%s: %v is under the least probability, %v", field, p, 1/probabilityDigits)
		}
	}
	return nil
}

// checkShares refuses a distribution with a zero in it.
func checkShares(field string, shares []float64) error {
	return cmp.Or(modelfile.CheckDistribution(field, shares, len(shares)), checkPositive(field, shares...))
}

func checkTables(field string, tables []codonTable, allowed *codonTable) (err error) {
	for i := range tables {
		err = cmp.Or(err, tables[i].check(modelfile.Index(field, i), allowed))
	}
	return err
}

func (c *coding) check(field string, sense *codonTable) error {
	err := cmp.Or(c.Usage.check(field+".usage", sense), checkTables(field+".pairs", c.Pairs[:], sense))
	var shares []float64
	for k, class := range c.Classes {
		shares = append(shares, class.Share)
		err = cmp.Or(err, class.Usage.check(modelfile.Index(field+".classes", k)+".usage", sense))
	}
	return cmp.Or(err, checkShares(field+".classes[*].share", shares))
}

func (m *startModel) check(field string, starts codonTable, sense *codonTable) error {
	err := checkTables(field+".head", m.Head[:], sense)
	for signal, motif := range m.Motifs {
		name := modelfile.Index(field+".motifs", signal)
		err = cmp.Or(err, checkChain(name+".bases", motif.Bases, 1, motifWidth), checkShares(name+".distances", motif.Distances[:]))
	}
	for setting := range m.Settings {
		law, name := &m.Settings[setting], modelfile.Index(field+".settings", setting)
		err = cmp.Or(err, law.Codons.check(name+".codons", &starts), checkShares(name+".signals", law.Signals[:]), checkTables(name+".leader", law.Leader[:], nil))
	}
	return err
}

func (l *layout) check(field string) error {
	err := checkLengths(field+".gene_lengths", l.Genes, minGene, geneTable, 1)
	for kind, law := range l.Spacers {
		err = cmp.Or(err, checkLengths(modelfile.Index(field+".spacers", kind), law, -maxOverlap, spacerTable, len(spacerTails)))
	}
	if err == nil && !(l.Tandem > 0 && l.Tandem < 1) {
		return fmt.Errorf("%s.same_strand: is %v, and must be above 0 and below 1", field, l.Tandem)
	}
	return err
}

// checkLengths refuses a law that has another shape than the grammar needs, or rules out a length.
func checkLengths(field string, law model.Duration, shortest, table, tails int) error {
	if law.Min != shortest || law.Min+len(law.Probs) != table || len(law.Tails) != tails {
		return fmt.Errorf("%s: must have min %d, %d probs and %d tails", field, shortest, table-shortest, tails)
	}
	err := cmp.Or(law.Check(field, shortest), checkPositive(field+".probs", law.Probs...))
	for k, tail := range law.Tails {
		err = cmp.Or(err, checkPositive(modelfile.Index(field+".tails", k), tail.Mass, tail.Stay))
	}
	return err
}
