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
exec "$node" @BUNDLE@ "$@"
