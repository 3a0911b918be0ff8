#!/bin/sh
# Stands in for the clang that scriptc expects: runs $CC, without the one option that gcc lacks.
skip=
for arg; do
  shift
  if [ -n "$skip" ]; then
    skip=
  elif [ "$arg" = -target ]; then
    skip=1
  else
    set -- "$@" "$arg"
  fi
done
# Static saves a third of the run time. Some systems have no static libc unless asked for it.
"${CC:-cc}" -static "$@" 2>/dev/null || exec "${CC:-cc}" "$@"
