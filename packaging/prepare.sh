#!/bin/sh
# npm's `prepare` step.
set -e
# `npm install-ci-test` goes on to the tests, which build.
[ "${npm_command:-}" != install-ci-test ] || exit 0
[ "${npm_config_global:-}" = true ] || exec npm run build

# For `npm install -g git+…`, npm prepares a temporary clone with an inner `npm install` that inherits -g. That one
# fetches no tools, and links the clone where the package is about to be unpacked (github.com/npm/cli/issues/6984).
place=$(npm root)/nds-thumb
if [ -n "${_PACOTE_NO_PREPARE_:-}" ] && [ -L "$place" ] && [ "$(readlink -f "$place")" = "$(pwd -P)" ]; then
  rm "$place"
  mkdir "$place"
fi
export npm_config_global=false
[ -d node_modules/tsx ] || npm ci --include=dev --ignore-scripts --no-audit
npm run build
# Without the native program, `nds-thumb install` says what is missing.
[ -f dist/nds-thumbnailer ] || npm run build:native || :
