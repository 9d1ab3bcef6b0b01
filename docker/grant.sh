#!/bin/sh
# Makes the command `with-capabilities`, which runs a program with the given capabilities though its user is not root.
# They are set on a small copy of setpriv: setting them on node would copy all of node into a new layer.
set -eu
holder=/usr/local/libexec/setpriv
install -D "$(command -v setpriv)" $holder
setcap "$(printf 'cap_%s,' "$@" | sed 's/,$//')=p" $holder
raised=$(printf '+%s,' "$@" | sed 's/,$//')
printf '#!/bin/sh\nexec %s --inh-caps %s --ambient-caps %s -- "$@"\n' $holder "$raised" "$raised" >/usr/local/bin/with-capabilities
chmod 755 /usr/local/bin/with-capabilities
