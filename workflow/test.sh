#!/usr/bin/env bash
# Runs the workflow locally, kills a shard, resumes, and compares the result with single runs.
# Run it from the root of a checkout, after "make".
set -euo pipefail
checkout=$PWD
export REAL_ANNOTATE=$checkout/bin/annotate
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

mkdir 'small genomes'
cp "$checkout/testdata/archaeon.fa.gz" 'small genomes/'
gzip -dc "$checkout/testdata/fly.fa.gz" | awk 'NR > 1 && NR <= 42001 { if (NR % 6000 == 2) print ">scaffold" ++n; print }' >fly.fa
printf 'scaffold2\t1000\t90000\n' >repeats.bed
touch 'small genomes/other.seq'

# Evidence: the introns of a first run, as two files in STAR's form.
"$REAL_ANNOTATE" -q fly.fa -o first.gff3
awk -F '\t' -v OFS='\t' '$3 == "CDS" {
	if ($9 == gene) print $1, end + 1, $4 - 1, $7 == "+" ? 1 : 2, $7 == "+" ? 1 : 2, 0, 20, 0, 40 >(NR % 2 ? "one.tab" : "two, too.tab")
	gene = $9; end = $5
}' first.gff3
cat >config.yaml <<END
annotate: $work/annotate
threads: 1
train_flags:
isoforms: true
folder: small genomes
genomes:
  fly: {fasta: fly.fa, mask: repeats.bed, shards: 3, evidence: [one.tab, "two, too.tab"], genes: null}
END

# This stands in for annotate. The first time, it kills shard 2 once that has begun its output.
cat >annotate <<'END'
#!/usr/bin/env bash
echo "$*" >>calls
if [[ $* != *'--shard 2/3'* || -e killed ]]; then exec "$REAL_ANNOTATE" "$@"; fi
mkfifo stalled
"$REAL_ANNOTATE" "$@" stalled &
exec 3>stalled
kill -9 $! && touch killed
wait $!
END
chmod +x annotate

run() { snakemake --snakefile "$checkout/workflow/Snakefile" --configfile config.yaml "$@" >>snakemake.log 2>&1; }
trap 'cat snakemake.log; echo "failed at line $LINENO"' ERR

run --cores 2 --keep-going && exit 1
test -e killed
grep -q 'skipping 1 .* other.seq' snakemake.log
test ! -e results/fly/genes.gff3
test ! -e results/fly/shards/2-of-3.genes.gff3
run --cores 2
test "$(grep -c -- '--shard [13]/3' calls)" = 2 # finished shards were not run again

same_as_single_run() {
	"$REAL_ANNOTATE" -q -o single.gff3 --proteins single.faa "${@:2}"
	grep -q CDS single.gff3
	cmp single.gff3 "results/$1/genes.gff3"
	cmp single.faa "results/$1/proteins.faa"
}
same_as_single_run fly fly.fa --mask repeats.bed --evidence one.tab --evidence 'two, too.tab' --isoforms
test "$(grep -c -- '--evidence=one.tab --evidence=two, too.tab' calls)" = 5 # training, three shards and the one that was killed
test "$(grep -c -- --isoforms calls)" = 4
same_as_single_run archaeon 'small genomes/archaeon.fa.gz'

run --profile "$checkout/workflow/slurm" --dry-run --forceall
# The two profiles differ only in how they ask for Slurm.
settings() { grep -v '^#\|^slurm: true$\|^executor: slurm$' "$checkout/workflow/slurm/$1"; }
cmp <(settings config.yaml) <(settings config.v8+.yaml)
grep -nE "\bf[\"']" "$checkout/workflow/Snakefile" && exit 1 # Debian's Snakemake would not show that f-strings break
echo 'ok: workflow'
