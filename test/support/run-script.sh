#!/bin/sh
# run-script.sh gjs|node -s N IN OUT: runs the script that goes into an entry, with the programs' arguments.
script=$(cat "$(dirname "$0")/../../dist/inline/$1.js")
[ "$1" = gjs ] && flag=-c || flag=-e
exec "$1" "$flag" "$script" "$3" "$4" "$5"
