# The reference meter, from a built package: run `npm run setup` first in a clone. See docs/docker.md.
ARG BASE=node:20-bookworm-slim

FROM ${BASE} AS modules
WORKDIR /opt/meterkit
COPY docker/need-packages.sh docker/install-modules.sh docker/
COPY package*.json ./
RUN [ -d node_modules ] || { sh docker/need-packages.sh g++ make python3 libpcap0.8-dev && sh docker/install-modules.sh; }

FROM ${BASE}
LABEL org.opencontainers.image.title="meterkit meter"
WORKDIR /opt/meterkit
COPY docker/need-packages.sh docker/grant.sh docker/meter.json docker/
RUN sh docker/need-packages.sh libpcap0.8 libcap2-bin \
 && sh docker/grant.sh net_raw \
 && printf '#!/bin/sh\nexec node /opt/meterkit/dist/cli/main.js "$@"\n' >/usr/local/bin/meterkit \
 && chmod 755 /usr/local/bin/meterkit \
 && chmod -R a+rX docker \
 && install -d -o 65534 -g 65534 /var/lib/meterkit
# For SNMPv3's engine id and boot count.
ENV XDG_STATE_HOME=/var/lib
COPY --from=modules /opt/meterkit/node_modules node_modules
COPY --chown=65534:65534 dist dist
USER 65534:65534
EXPOSE 1161/udp
HEALTHCHECK --interval=10s --timeout=10s CMD ["meterkit", "status", "127.0.0.1:1161"]
ENTRYPOINT ["with-capabilities", "meterkit", "meter", "--config", "docker/meter.json"]
CMD ["--interface", "eth0"]
