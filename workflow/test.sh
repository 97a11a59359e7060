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
cat >config.yaml <<END
annotate: $work/annotate
threads: 1
train_flags:
folder: small genomes
genomes:
  fly: {fasta: fly.fa, mask: repeats.bed, shards: 3, genes: null}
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
same_as_single_run fly fly.fa --mask repeats.bed
same_as_single_run archaeon 'small genomes/archaeon.fa.gz'

run --profile "$checkout/workflow/slurm" --dry-run --forceall
echo 'ok: workflow'
