#!/bin/sh
# Runs nds-thumb on the Node that installed it, which PATH may not have. A Node
# that belongs to a user is trusted by that user alone.
node=@NODE@
owner=@OWNER@
person() { echo "${SUDO_UID:-$(id -u ${DOAS_USER:+"$DOAS_USER"})}"; }
if ! { [ -x "$node" ] && { [ "$owner" = 0 ] || [ "$(person)" = "$owner" ]; }; }; then
  node=$(command -v node) || {
    echo "nds-thumb: needs Node 18.19 or later (the nodejs package); thumbnails do not" >&2
    exit 1
  }
fi
# The bundle beside this file comes first, because the install may have been moved or copied.
self=$(readlink -f -- "$0" 2>/dev/null)
bundle=${self%/*/*}/lib/nds-thumb/dist/nds-thumb.cjs
[ -f "$bundle" ] || bundle=@BUNDLE@
exec "$node" "$bundle" "$@"
