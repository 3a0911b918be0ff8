#!/bin/sh
# scriptc's linker. It expects clang, so drop the one option that gcc lacks.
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
