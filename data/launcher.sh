#!/bin/sh
# Runs nds-thumb on the Node that installed it, which PATH may not have. A Node
# that belongs to a user is trusted by that user alone.
node=@NODE@
owner=@OWNER@
if ! { [ -x "$node" ] && { [ "$owner" = 0 ] || [ "${SUDO_UID:-$(id -u)}" = "$owner" ]; }; }; then
  node=$(command -v node) || {
    echo "nds-thumb: needs Node 18.19 or later (the nodejs package); thumbnails do not" >&2
    exit 1
  }
fi
exec "$node" @BUNDLE@ "$@"
