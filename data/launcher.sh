#!/bin/sh
# Runs nds-thumb on the Node that installed it, which PATH may not have.
node=@NODE@
owner=@OWNER@

# Whoever typed the command, also through sudo or doas.
person() {
  echo "${SUDO_UID:-$(id -u ${DOAS_USER:+"$DOAS_USER"})}"
}

# A Node that belongs to a user is trusted by that user alone.
is_trusted() {
  [ "$owner" = 0 ] || [ "$(person)" = "$owner" ]
}

if [ ! -x "$node" ] || ! is_trusted; then
  node=$(command -v node) || {
    echo "nds-thumb: this command needs Node 18.19 or later. Install the nodejs package." >&2
    exit 1
  }
fi

# The bundle beside this file comes first, because the install may have been moved or copied.
self=$(readlink -f -- "$0" 2>/dev/null)
bundle=${self%/*/*}/lib/nds-thumb/dist/nds-thumb.cjs
[ -f "$bundle" ] || bundle=@BUNDLE@
exec "$node" "$bundle" "$@"
