#!/usr/bin/env bash
# Times 'annotate segment', on two threads. Run it from the project's root, after 'make'.
#
#   bench/chromatin.sh race FOLDER [OUT]   beside ChromHMM, with 10 states, on the binarized files in FOLDER; the median of three
#   bench/chromatin.sh human [OUT]         on 15 million simulated bins of 12 marks, with 18 states
#   bench/chromatin.sh signal              the same from counts, beside their binarized form and 300,000 bins; the median of three
#
# The results are kept in OUT, if it is given. It needs GNU time, and Debian's chromhmm for the race.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# measure NAME COMMAND... prints the command's cost, and leaves its wall time in $scratch/NAME.
measure() {
	local name=$1
	shift
	env time -o "$scratch/$name" -f '%e %U %S %M' "$@" >"$scratch/log"
	awk -v name="$name" '{ printf "%-9s %7.2f s wall %7.2f s CPU %6.0f MB\n", name, $1, $2 + $3, $4 / 1024 }' "$scratch/$name"
}

case ${1:-} in
race)
	out=${3:-$scratch/out}
	mkdir -p "$out"
	for _ in 1 2 3; do
		measure ChromHMM ChromHMM LearnModel -p 2 -noenrich -noimage -nobrowser -noautoopen "$2" "$out/chromhmm" 10 hg18
		measure annotate bin/annotate segment -q --threads 2 --states 10 --out "$out/annotate" "$2"
		paste "$scratch/ChromHMM" "$scratch/annotate" | awk '{ print $1 / $5 }' >>"$scratch/ratios"
	done
	sort -g "$scratch/ratios" | awk 'NR == 2 { printf "%.1f times as fast, by the median\n", $1 }'
	;;
human)
	mkdir "$scratch/tracks"
	go run ./bench/tracks "$scratch/tracks"
	measure annotate bin/annotate segment -q --threads 2 --states 18 --out "${2:-$scratch/out}" "$scratch/tracks"
	;;
signal)
	GOMAXPROCS=2 go run ./bench/tracks -signal
	;;
*)
	sed -n '2,8s/^# \?//p' "$0" >&2
	exit 2
	;;
esac
