#!/usr/bin/env bash
# Runs Debian's Prokka, unchanged, with annotate as its Prodigal: prokka.sh [GENOME REFERENCE CODE]
# It prints the accuracy of Prokka's genes. With no arguments it takes the sample archaeon, and checks them.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
annotate=$checkout/bin/annotate
genome=${1:-$checkout/testdata/archaeon.fa.gz} reference=${2:-$checkout/testdata/archaeon.gff3.gz} code=${3:-11}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

prefix=$work/installed
(cd "$checkout" && packaging/install.sh "$annotate" "$annotate" "$prefix")
# Debian's package lacks the databases that Prokka looks for, even when it is to use none.
mkdir -p "$work/db/kingdom/Bacteria"
printf '>placeholder\nMKV\n' >"$work/db/kingdom/Bacteria/sprot"
makeblastdb -dbtype prot -in "$work/db/kingdom/Bacteria/sprot" -logfile /dev/null

gzip -dcf "$genome" >"$work/genome.fa"
PATH=$prefix/share/annotate/drop-in:$PATH PROKKA_DBDIR=$work/db prokka --cpus 1 --gcode "$code" --noanno \
	--outdir "$work/out" --prefix genes "$work/genome.fa" 2>"$work/log" || { cat "$work/log"; exit 1; }
sed '/^##FASTA/,$d' "$work/out/genes.gff" >"$work/genes.gff"
"$annotate" eval "$reference" "$work/genes.gff"
(($# == 0)) || exit 0

# Prokka drops the few genes that overlap its RNAs, and must keep all others as we gave them.
"$annotate" prodigal -q -c -f gff -i "$work/genome.fa" >"$work/ours.gff"
awk -F'\t' '
	$3 != "CDS" { next }
	NR == FNR { ours[$4, $5, $7]; given++; next }
	($4, $5, $7) in ours { kept++; next }
	{ foreign++ }
	END {
		printf "Prokka kept %d of our %d genes, and has %d others\n", kept, given, foreign
		exit !(given > 1000 && kept >= 0.98 * given && !foreign)
	}' "$work/ours.gff" "$work/genes.gff"
