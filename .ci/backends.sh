#!/usr/bin/env bash
# Checks the back ends that "go test" cannot reach on an amd64 machine with no GPU. It needs
# bin/annotate, qemu-user, PoCL and oclgrind.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

echo 'the assembly is current'
go run -C accel/gen . -root "$work/generated"
for file in {accel,internal/system/matrix}/*.s; do cmp "$file" "$work/generated/$file"; done

echo 'NEON, under qemu' # in static builds, which need no arm64 C library
GOARCH=arm64 go test -tags noopencl -exec qemu-aarch64 -run 'RunningSums|FastPaths|Huge|WaysAre' ./accel ./decode ./chromatin
GOARCH=arm64 go test -exec qemu-aarch64 ./internal/system/matrix

echo 'no product is fused with a sum on arm64, where that would change the last bit'
GOARCH=arm64 go build -tags noopencl -o "$work/annotate-arm64" ./cmd/annotate
go tool objdump -s "^(main\.|$(go list -m)/)" "$work/annotate-arm64" >"$work/code"
grep -q FMULD "$work/code"
# Drawing a report decides no result. The matrix kernels fuse on every processor, by the vector FMLA, which this passes over.
if awk '/^TEXT/ { name = $2 } name !~ /report\./ && /[ \t]FN?M(ADD|SUB)[SD] / { print $1, name }' "$work/code" | sort -u | grep .; then
	echo 'write float64(a*b) + c on the lines above'
	exit 1
fi

echo 'arm64 and OpenCL give the same bytes as this CPU'
gzip -dc testdata/archaeon.fa.gz | awk 'size < 400000 { print; size += length }' >"$work/archaeon.fa"
gzip -dc testdata/fly.fa.gz | awk 'size < 400000 { print; size += length }' >"$work/fly.fa"
same() { # line 2 names the version, which only make sets
	bin/annotate -q "$@" >"$work/native"
	bin/annotate -q --backend opencl "$@" | cmp - "$work/native"
	qemu-aarch64 "$work/annotate-arm64" -q "$@" | sed 2d | cmp - <(sed 2d "$work/native")
}
same "$work/archaeon.fa"
same --domain eukaryote --network=false "$work/fly.fa"

# same_files COMMAND... is the same for a command whose results do not name the version.
same_files() {
	rm -rf "$work"/out-*
	bin/annotate -q "$@" -o "$work/out-native"
	bin/annotate -q "$@" -o "$work/out-opencl" --backend opencl
	qemu-aarch64 "$work/annotate-arm64" -q "$@" -o "$work/out-arm64"
	test -s "$work/out-native"
	diff -rq "$work/out-native" "$work/out-opencl"
	diff -rq "$work/out-native" "$work/out-arm64"
}
# Marks that follow the DNA: whether each line holds certain words.
awk -v OFS='\t' 'NR == 1 { print "fly", "chr"; print "a", "b", "c" } { $0 = toupper($0); print /AAAA/, /GC.GC/, /TATA/ }' "$work/fly.fa" >"$work/fly_binary.txt"
same_files segment --states 3 "$work/fly_binary.txt"
same_files segment --states 2 --method baum-welch --posteriors "$work/fly_binary.txt"
gzip -dc testdata/fly.fa.gz | awk 'size < 1100000 { print; size += length }' >"$work/trainable.fa"
same_files cpg "$work/trainable.fa" # it warns that a fly has no true islands
same_files decode --model examples/three-states.json "$work/fly.fa"
same_files train --method baum-welch --model examples/copy-number.json examples/copy-number.tsv

echo 'the network is tuned, and scores, alike in plain Go and on NEON' # on little DNA, since both take a millisecond or more a site
gzip -dc testdata/fly.fa.gz | awk 'NR == 1 || size >= 2000000 && size < 2150000; { size += length }' >"$work/small.fa" # rich in genes
same_on_scalar() {
	same_files "$@"
	bin/annotate -q "$@" --backend scalar -o "$work/out-scalar"
	cmp "$work/out-native" "$work/out-scalar"
}
same_on_scalar train --domain eukaryote "$work/small.fa"
mv "$work/out-native" "$work/tuned.json"
grep -q '"network"' "$work/tuned.json"
same_on_scalar --model "$work/tuned.json" --format genemark "$work/small.fa"

echo 'oclgrind finds nothing'
mkdir "$work/drivers"
dpkg -L oclgrind | grep 'liboclgrind-rt-icd\.so$' >"$work/drivers/oclgrind.icd"
export OCL_ICD_VENDORS=$work/drivers OCLGRIND_DATA_RACES=1 OCLGRIND_CHECK_API=1
bin/annotate devices | grep Oclgrind
# It exits 0 whatever it finds, so any output but the test's own is a failure.
go test -c -o "$work/decode.test" ./decode
CI=true "$work/decode.test" -test.short -test.run Device 2>&1 | tee "$work/oclgrind.log"
[[ $(<"$work/oclgrind.log") == PASS ]]
