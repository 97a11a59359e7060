#!/bin/sh
# Lays out an installation: install.sh BINARY NATIVE PREFIX
# NATIVE is a build that runs on this machine. It writes the manual page and the completions.
set -eu
binary=$1 native=$2 prefix=$3
share=$prefix/share
umask 022

mkdir -p "$prefix/bin" "$share/man/man1" "$share/bash-completion/completions" "$share/zsh/site-functions" \
	"$share/fish/vendor_completions.d" "$share/doc/annotate/docs" "$share/annotate/workflow/slurm"
install -m 755 "$binary" "$prefix/bin/"
"$native" man >"$share/man/man1/annotate.1"
"$native" completion bash >"$share/bash-completion/completions/annotate"
"$native" completion zsh >"$share/zsh/site-functions/_annotate"
"$native" completion fish >"$share/fish/vendor_completions.d/annotate.fish"
install -m 644 README.md LICENSE "$share/doc/annotate/"
install -m 644 docs/*.md "$share/doc/annotate/docs/"
mkdir -p "$share/annotate/examples"
install -m 644 examples/*.json examples/*.tsv "$share/annotate/examples/"
install -m 644 workflow/Snakefile workflow/config.example.yaml "$share/annotate/workflow/"
install -m 644 workflow/slurm/*.yaml "$share/annotate/workflow/slurm/"
# The link has a folder of its own, so that it hides the real Prodigal only from those who ask.
case $binary in
*.exe) ;;
*)
	mkdir -p "$share/annotate/drop-in"
	ln -sf ../../../bin/annotate "$share/annotate/drop-in/prodigal"
	;;
esac
