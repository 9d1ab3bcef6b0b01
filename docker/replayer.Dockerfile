# tcpreplay and ip: one end of a test wire. See docs/docker.md.
ARG BASE=node:20-bookworm-slim
FROM ${BASE}
LABEL org.opencontainers.image.title="meterkit replayer"
COPY docker/need-packages.sh docker/grant.sh /opt/meterkit/docker/
RUN sh /opt/meterkit/docker/need-packages.sh tcpreplay iproute2 libcap2-bin \
 && sh /opt/meterkit/docker/grant.sh net_raw net_admin
USER 65534:65534
HEALTHCHECK --interval=5s CMD ip link show dev replay0 | grep -q LOWER_UP
ENTRYPOINT ["with-capabilities"]
CMD ["sleep", "infinity"]
