package prok

import (
	"cmp"
	"context"
	"fmt"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/internal/file/modelfile"
	"github.com/annotate/annotate/model"
)

// maxGroups is how many models a mixture may hold. Their compositions fill whole vectors.
const maxGroups = 8 * accel.RowWidth

// Mixture is the gene model of many organisms. Each contig takes the group that explains it best.
type Mixture struct {
	Groups []mixtureGroup `json:"groups"` // from the largest down
	// OtherCodes lets a contig take codes 4, 15 and 25 whatever its group's code.
	OtherCodes bool `json:"other_codes,omitempty"`
}

type mixtureGroup struct {
	Share       float64     `json:"share"` // of the bases
	Composition model.Chain `json:"composition"`
	Model       *Model      `json:"model"`
}

// GeneticCode is the NCBI table number of the most bases.
func (m *Mixture) GeneticCode() int {
	shares, commonest := map[int]float64{}, 0
	for _, g := range m.Groups {
		if shares[g.Model.Code] += g.Share; shares[g.Model.Code] > shares[commonest] {
			commonest = g.Model.Code
		}
	}
	return commonest
}

// Describe returns what was learned of the largest group.
func (m *Mixture) Describe() ([]grammar.Motif, []grammar.Lengths) {
	const suffix = ", in the largest group"
	motifs, lengths := m.Groups[0].Model.Describe()
	for i := range motifs {
		motifs[i].Name += suffix
	}
	for i := range lengths {
		lengths[i].Name += suffix
	}
	return motifs, lengths
}

// Check refuses values that are no model, naming the field, from field down.
func (m *Mixture) Check(field string) (err error) {
	if m == nil || len(m.Groups) == 0 || len(m.Groups) > maxGroups {
		return fmt.Errorf("%s.groups: must hold from 1 to %d groups", field, maxGroups)
	}
	var shares []float64
	for k, g := range m.Groups {
		name := modelfile.Index(field+".groups", k)
		err = cmp.Or(err, checkWords(name+".composition", g.Composition), g.Model.Check(name+".model"))
		shares = append(shares, g.Share)
	}
	return cmp.Or(err, checkShares(field+".groups[*].share", shares))
}

// Predict finds and rates the genes of linear sequences.
func (m *Mixture) Predict(ctx context.Context, sequences []dna.Seq, options decode.Options) (grammar.Parse, error) {
	contigs := splitAtGaps(sequences)
	if err := spellAll(ctx, contigs, m.Groups[0].Model.code(), options.Threads); err != nil {
		return grammar.Parse{}, err
	}
	c, err := m.choose(ctx, contigs, true, options)
	if err != nil {
		return grammar.Parse{}, err
	}
	return finish(c.parse, contigs, len(sequences)), nil
}
