#!/usr/bin/env bash
# Installs what this tier runs. Node's makers publish no build on npm, so those are conda-forge's.
set -euo pipefail
cd "$(dirname "$0")"

if ! command -v micromamba >/dev/null; then
  echo 'The package tests need micromamba on PATH, to install Node from conda-forge.' >&2
  exit 1
fi

install() {
  local folder=$1 package=$2
  shift 2
  micromamba create --yes --quiet --prefix "$PWD/nodes/$folder" "$@" \
    --override-channels --channel conda-forge "$package"
}

npm ci --prefix tools
install oldest nodejs=14.18
install 20 nodejs=20
install 24 nodejs=24
install windows nodejs=20 --platform win-64
install deno-2.8 deno=2.8
