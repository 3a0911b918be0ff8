#!/bin/bash
# window.sh FILE_MANAGER FOLDER RRGGBB...: opens FOLDER and waits until the screen shows each colour.
manager=$1 folder=$2
shift 2
options=()
[[ $manager == nemo || $manager == caja ]] && options=(--no-desktop)
"$manager" "${options[@]}" "$folder" >/dev/null 2>&1 &
# PCManFM can hang on SIGTERM.
trap 'kill -KILL $!' EXIT

while ((SECONDS < 60)); do
  sleep 0.5
  import -window root "$HOME/screen.png"
  # A block of the colour, and not a stray pixel.
  shown=$(convert "$HOME/screen.png" -depth 8 -alpha off -format %c histogram:info: | awk '$1 + 0 > 100')
  for colour; do
    [[ $shown == *"#$colour"* ]] || continue 2
  done
  exit 0
done
echo "$manager does not show the icon of colour $colour" >&2
exit 1
