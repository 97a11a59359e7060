#!/usr/bin/env bash
# Checks that a program written against the exported Go names of the last release still compiles.
# released-api.zip holds those names, as of commit 1668eb6, so that no history is needed.
# "compatible.sh --record COMMIT" writes it anew, which is for a release, and never to excuse a break.
set -euo pipefail
cd "$(dirname "$0")/.."
module=$(go list -m)
released=$PWD/.ci/released-api.zip
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

GOBIN=$work go install golang.org/x/exp/cmd/apidiff@v0.0.0-20261211212107-2c960c75c82f

if [[ ${1-} == --record ]]; then
	mkdir "$work/release"
	git archive "$2" | tar -x -C "$work/release"
	(cd "$work/release" && GOFLAGS=-trimpath ../apidiff -m -w "$released" "$module")
	zip -q -d "$released" '*/internal/*' '*/bench/*' '*/cmd/*'
	exit
fi

# It exits 0 whatever it finds, and names each internal package on standard error.
if ! "$work/apidiff" -m -incompatible "$released" "$module" >"$work/found" 2>"$work/log"; then
	cat "$work/log"
	exit 1
fi
# One finding is no break: the type has moved between internal folders, and no other module can name it.
# It must be there, which shows that the names were compared.
moved="- ./accel.Backend.Device: changed from func() *$module/internal/opencl.Device to func() *$module/internal/system/opencl.Device"
if ! diff <(echo "$moved") "$work/found"; then
	echo 'the changes marked > would break a program written against the last release'
	exit 1
fi
echo 'the exported names are compatible with the last release'
