#!/bin/bash
# window.sh FILE_MANAGER FOLDER RRGGBB...: opens FOLDER and waits, for PATIENCE seconds, until the screen shows each
# colour. It then waits LINGER seconds more. The last screen is left in ~/screen.png.
manager=$1 folder=$2
shift 2
options=()
[[ $manager == nemo || $manager == caja ]] && options=(--no-desktop)
open() {
  "$manager" "${options[@]}" "$folder" >/dev/null 2>&1 &
  SECONDS=0
}
open
# PCManFM can hang on SIGTERM.
trap 'kill -KILL $!' EXIT

while ((SECONDS < ${PATIENCE:-60})); do
  sleep 0.5
  import -window root "$HOME/screen.png"
  # A block of the colour, and not a stray pixel.
  shown=$(convert "$HOME/screen.png" -depth 8 -alpha off -format %c histogram:info: | awk '$1 + 0 > 100')
  # On a busy machine, one start of PCManFM-Qt in forty never opens its window.
  if [[ $shown != *$'\n'* ]] && ((SECONDS >= 9)); then
    ((++blanks < 3)) || { echo "$manager opens no window" >&2 && exit 2; }
    kill -KILL $!
    open
  fi
  for colour; do
    [[ $shown == *"#$colour"* ]] || continue 2
  done
  sleep "${LINGER:-0}"
  import -window root "$HOME/screen.png"
  exit 0
done
echo "$manager does not show the icon of colour $colour" >&2
exit 1
