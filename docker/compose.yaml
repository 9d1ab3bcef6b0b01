# A lab: the reference meter on one end of an isolated wire, and an office's traffic on the other, over and over.
# A manager collects the flows, and the view shows them.
#
#   docker compose -f docker/compose.yaml up --build
#   meterkit top 127.0.0.1, or open http://127.0.0.1:8161/
x-confined: &confined
  cap_drop: [ALL]
  read_only: true
  init: true

x-meter-image: &meter-image
  image: meterkit/meter:lab
  build:
    context: ..
    dockerfile: docker/meter.Dockerfile
    args: &base
      BASE: ${METERKIT_BASE_IMAGE:-node:20-bookworm-slim}

x-meter-client: &meter-client
  image: meterkit/meter:lab
  pull_policy: never
  healthcheck: { disable: true }
  restart: on-failure
  depends_on:
    meter: { condition: service_healthy }

services:
  # Writes the capture, and ends.
  scenario:
    <<: [*confined, *meter-image]
    entrypoint: [meterkit, generate, /scenario.json, -o, /tmp/lab.pcap]
    healthcheck: { disable: true }
    network_mode: none
    volumes:
      - ${SCENARIO:-../examples/scenarios/office.json}:/scenario.json:ro
      - capture:/tmp

  # Holds the network namespace, and so the wire and the meter's port.
  traffic:
    <<: *confined
    image: meterkit/replayer:lab
    build:
      context: ..
      dockerfile: docker/replayer.Dockerfile
      args: *base
    cap_add: [NET_RAW, NET_ADMIN]
    sysctls: { net.ipv6.conf.default.disable_ipv6: 1 }
    command:
      - sh
      - -ec
      - |
        ip link add name replay0 mtu 65535 type veth peer name meter0 mtu 65535
        ip link set replay0 arp off up
        ip link set meter0 arp off up
        exec tcpreplay --quiet --no-flow-stats --timer=nano --intf1=replay0 --loop=${LOOPS:-1000} /capture/lab.pcap
    ports: ['127.0.0.1:${PORT:-1161}:1161/udp']
    volumes: ['capture:/capture:ro']
    depends_on:
      scenario: { condition: service_completed_successfully }

  meter:
    <<: [*confined, *meter-image]
    cap_add: [NET_RAW]
    command: [--interface, meter0, --rules, five-tuple]
    environment:
      METERKIT_COMMUNITY: ${METERKIT_COMMUNITY:-public}
      METERKIT_WRITE_COMMUNITY: ${METERKIT_WRITE_COMMUNITY:-private}
    network_mode: service:traffic
    depends_on:
      traffic: { condition: service_healthy }

  manager:
    <<: [*confined, *meter-client]
    entrypoint: [meterkit, collect, 127.0.0.1, --rule-set, five-tuple, --name, lab]
    command: [--interval, '${INTERVAL:-10}', -o, /tmp/lab.flows]
    environment:
      METERKIT_COMMUNITY: ${METERKIT_WRITE_COMMUNITY:-private}
    network_mode: service:traffic
    volumes: ['flows:/tmp']

  # The view listens on loopback only, so it runs in the host's network and reads the meter's published port.
  view:
    <<: [*confined, *meter-client]
    entrypoint: [meterkit, view, '127.0.0.1:${PORT:-1161}']
    command: [--listen, '127.0.0.1:${VIEW_PORT:-8161}']
    environment:
      METERKIT_COMMUNITY: ${METERKIT_COMMUNITY:-public}
    network_mode: host

volumes:
  flows:
  capture:
