package param

import (
	"math"
	"slices"

	"github.com/annotate/annotate/gene/internal/dna"
)

// Where GC content varies along a genome, one set of chains would take every GC-rich stretch for a
// gene. The genome is then split into zones by local GC content, each with emissions of its own.
const (
	MaxZones = 3
	// CellBases is the grain of the zones.
	CellBases = 1000
	// zoneReach is how many cells on each side count toward a cell's GC content. The stretch is longer
	// than most genes, so that a gene's own GC content does not set its zone.
	zoneReach = 5
	// evenGC is the standard deviation of local GC content under which one zone is enough.
	evenGC = 0.04
)

// zoneQuantiles place the zones within the spread of local GC content. Genes crowd at its top.
var zoneQuantiles = [MaxZones]float64{0.15, 0.55, 0.9}

// cells cuts a sequence into equal cells, in the same way from either end.
type cells struct{ length, count int }

func cellsOf(length int) cells { return cells{length, length/CellBases | 1} }

// start returns the first position of a cell.
func (c cells) start(cell int) int {
	if 2*cell > c.count {
		return c.length - c.start(c.count-cell)
	}
	return cell * c.length / c.count
}

// at returns the cell that holds a position, or the nearest.
func (c cells) at(position int) int {
	cell := min(max(position*c.count/max(c.length, 1), 0), c.count-1)
	if cell > 0 && position < c.start(cell) {
		return cell - 1
	}
	if cell+1 < c.count && position >= c.start(cell+1) {
		return cell + 1
	}
	return cell
}

// localGC returns the GC content round each cell of a sequence, or NaN where there is only N.
func localGC(bases dna.Seq) []float64 {
	c := cellsOf(len(bases))
	strong, known := make([]int, c.count+1), make([]int, c.count+1)
	for cell := range c.count {
		ownStrong, ownKnown := bases[c.start(cell):c.start(cell+1)].CountGC()
		strong[cell+1], known[cell+1] = strong[cell]+ownStrong, known[cell]+ownKnown
	}
	gc := make([]float64, c.count)
	for cell := range gc {
		from, to := max(0, cell-zoneReach), min(c.count, cell+zoneReach+1)
		gc[cell] = float64(strong[to]-strong[from]) / float64(known[to]-known[from])
	}
	return gc
}

// Survey returns the typical GC content of each zone that a genome needs, from low to high.
func Survey(pieces []dna.Seq) (zones []float64) {
	var local []float64
	for _, piece := range pieces {
		if len(piece) >= zoneReach*CellBases { // shorter ones vary by chance
			local = append(local, slices.DeleteFunc(localGC(piece), math.IsNaN)...)
		}
	}
	mean, squares := dna.GC(pieces), 0.0
	for _, gc := range local {
		squares += float64((gc - mean) * (gc - mean))
	}
	if math.Sqrt(squares/float64(max(len(local), 1))) < evenGC {
		return []float64{mean}
	}
	slices.Sort(local)
	for _, quantile := range zoneQuantiles {
		zones = append(zones, min(max(local[int(quantile*float64(len(local)))], 0.1), 0.9))
	}
	return zones
}

// ZoneMap gives the zone of each cell of a sequence. With one zone it is empty.
type ZoneMap struct {
	cells
	zones []uint8
}

// MapZones gives each cell the zone whose GC content is nearest its own.
func MapZones(bases dna.Seq, zones []Zone) ZoneMap {
	if len(zones) == 1 {
		return ZoneMap{}
	}
	m := ZoneMap{cells: cellsOf(len(bases))}
	for _, gc := range localGC(bases) {
		zone := 0
		for zone+1 < len(zones) && gc > (zones[zone].GC+zones[zone+1].GC)/2 {
			zone++
		}
		m.zones = append(m.zones, uint8(zone))
	}
	return m
}

// Stamp adds the zones to the words of the bases from a position on. With mirrored, those are the words
// Of the other strand.
func (m ZoneMap) Stamp(words []uint16, from int, mirrored bool) {
	for done, cell := 0, m.at(from); m.zones != nil && done < len(words); cell++ {
		end := len(words)
		if cell+1 < m.count {
			end = min(end, m.start(cell+1)-from)
		}
		run := words[done:end]
		if mirrored {
			run = words[len(words)-end : len(words)-done]
		}
		if zone := uint16(m.zones[cell]) << ZoneShift; zone != 0 {
			for i := range run {
				run[i] |= zone
			}
		}
		done = end
	}
}

// Of returns the zone of a position.
func (m ZoneMap) Of(position int) int {
	if m.zones == nil {
		return 0
	}
	return int(m.zones[m.at(position)])
}

// Throughout returns the zone of the positions from one to another, if they share one.
func (m ZoneMap) Throughout(from, to int) (zone int, shared bool) {
	if m.zones == nil {
		return 0, true
	}
	zones := m.zones[m.at(from) : m.at(to)+1]
	return int(zones[0]), slices.Min(zones) == slices.Max(zones)
}
