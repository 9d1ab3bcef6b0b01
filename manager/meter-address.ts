import { type Endpoint, parseEndpoint } from '../text/endpoint';

const SNMP_PORT = 161;
const REFERENCE_METER_PORT = 1161;

/** Reads HOST[:PORT]. On loopback the usual port is the one that `meterkit meter` listens on. */
export function meterEndpoint(address: string): Endpoint {
  const { host } = parseEndpoint(address, SNMP_PORT);
  const isLoopback = /^(localhost|127(\.\d+){3}|::1)$/i.test(host);
  return parseEndpoint(address, isLoopback ? REFERENCE_METER_PORT : SNMP_PORT);
}
