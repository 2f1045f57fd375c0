#!/usr/bin/env bash
# Installs the named programs from conda-forge, each in its folder under test/programs/.
set -euo pipefail
cd "$(dirname "$0")"

if ! command -v micromamba >/dev/null; then
  echo 'These tests need micromamba on PATH, to install programs from conda-forge.' >&2
  exit 1
fi

for name in "$@"; do
  case $name in
    oldest) package=(nodejs=14.18) ;;
    newest) package=(nodejs) ;;
    windows) package=(nodejs=20 --platform win-64) ;;
    deno-2.8) package=(deno=2.8) ;;
    minio) package=(minio-server) ;;
    *) package=("nodejs=$name") ;;
  esac
  micromamba create --yes --quiet --prefix "$PWD/programs/$name" \
    --override-channels --channel conda-forge "${package[@]}"
done
