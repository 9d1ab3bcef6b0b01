#!/bin/sh
# Installs what the meter needs at run time, beside a copy of package.json, which it changes.
set -eu
npm pkg delete devDependencies optionalDependencies.testcontainers scripts
# The addon is built against this Node's own headers, so node-gyp downloads none.
npm_config_nodedir=$(dirname "$(dirname "$(readlink -f "$(command -v node)")")") \
  npm install --no-audit --no-fund --loglevel=error
# npm passes over an optional package that does not build.
node -e "require('pcap')"
