#!/bin/sh
# light-build.sh AGAIN [native]: install.sh's build. It runs in a throwaway copy of the checkout, which also takes every
# cache. AGAIN is the command that the user typed.
set -eu
again=$1 native=${2:-}
mkdir tmp
export TMPDIR="$PWD/tmp" npm_config_cache="$PWD/tmp/npm" npm_config_update_notifier=false npm_config_global=false
# npm's own patience would keep a user with no network waiting for over a minute.
export npm_config_fetch_retry_mintimeout=1000 npm_config_fetch_retry_maxtimeout=4000

# The build goes on even if nobody reads the output any more.
say() {
  (echo "$1") 2>/dev/null || :
}

# Ends with the tool's own first complaint, and what to do.
fail() {
  cause=$(sed -n 's/^npm \(ERR!\|error\) //; /^$/d; p' log | sed -n 1p | cut -c1-200 | tr -d '\000-\037')
  printf 'install.sh: %s (%s), and nothing was installed; %s\n' "$1" "$cause" "$2" >&2
  exit 1
}

say "Fetching the bundler and four libraries (7 MB)."
# The lock still says which versions.
set --
for name in @types/node commander esbuild gifenc leven pngjs tsx; do set -- "$@" "devDependencies.$name=*"; done
{ npm pkg delete devDependencies && npm pkg set "$@" &&
  npm ci --include=dev --include=optional --ignore-scripts --no-audit --no-fund --loglevel=error; } >/dev/null 2>log ||
  fail "the download failed" "check the network, and try again"

say "Building the command."
node --import tsx packaging/build.ts 2>log || fail "the build failed" "try again in a fresh copy of nds-thumb"

[ -z "$native" ] || node --import tsx packaging/native.ts 2>log || {
  ! grep -q 'could not be fetched' log || fail "the download failed" "check the network, and try again"
  fail "the fast program that draws icons did not compile" "to do without it, run: CC=none $again"
}
