#!/bin/sh
# remove.sh PREFIX DATA DESTDIR: removes what the install record lists, for when there is no Node to do it.
set -eu
prefix=$1 data=$2 destdir=$3
record=$destdir$prefix/lib/nds-thumb/install.json
text=$(cat -- "$record")
if ! printf '%s\n' "$text" | grep -qx '  "version": 1,'; then
  echo "install.sh: $record: only nds-thumb itself can read this record; install Node, and try again" >&2
  exit 1
fi

listed() {
  printf '%s\n' "$text" | sed -n "/^  \"$1\": \[\$/,/^  \]/ s/^    \"\(\/.*\)\",\{0,1\}\$/\1/p" | sed 's/\\\(.\)/\1/g'
}

is_within() {
  case $2/ in "${1%/}"/*) ;; *) return 1 ;; esac
}

# A record is only a file, and may say anything. A link may lead out of the prefix only to a name of ours.
is_ours() {
  case $1/ in */../*) return 1 ;; esac
  for top in "$prefix" "$data"; do
    is_within "$top" "$1" || continue
    case ${1##*/} in nds-* | _nds-*) return ;; esac
    is_within "$(realpath -m -- "$destdir$top")" "$(realpath -m -- "$destdir${1%/*}")" && return
  done
  return 1
}

# Last first, so that the entry never names a program that is gone.
remove() {
  listed "$1" | tac | while IFS= read -r path; do
    if is_ours "$path"; then
      rm -f -- "$destdir$path"
    else
      printf 'install.sh: warning: %s: left alone: it is outside %s\n' "$path" "$prefix" | tr -d '\000-\011\013-\037' >&2
    fi
  done
}

remove files
set -- "$data"/mime/packages/*.xml
if [ ! -e "$1" ] && [ -n "$(listed mimeFiles)" ]; then
  remove mimeFiles
  rmdir -- "$data/mime/application" 2>/dev/null || :
elif [ -z "$destdir" ] && [ -d "$data/mime/packages" ]; then
  update-mime-database "$data/mime" >/dev/null 2>&1 || echo "install.sh: warning: update-mime-database failed" >&2
fi

rm -f -- "$record"
listed folders | LC_ALL=C sort -r | while IFS= read -r folder; do
  if is_ours "$folder" || is_within "$folder" "$prefix" || is_within "$folder" "$data"; then
    rmdir -- "$destdir$folder" 2>/dev/null || :
  fi
done
