import { isIPv6 } from 'node:net';
import { UserError } from './user-error';

export interface Endpoint {
  readonly host: string;
  readonly port: number;
}

/** Reads `HOST`, `HOST:PORT`, an IPv6 address or `[ADDRESS]:PORT`, with or without the `udp:` that the meter prints. */
export function parseEndpoint(text: string, defaultPort: number): Endpoint {
  if (isIPv6(text)) return { host: text, port: defaultPort };
  const [, bracketed, plain, port] = /^(?:udp6?:)?(?:\[([^\]]+)\]|([^\s:[\]]+))(?::(\d{1,5}))?$/.exec(text) ?? [];
  const host = bracketed ?? plain;
  if (host === undefined || Number(port) > 65535) {
    throw new UserError(`"${text}" is not an address: write HOST:PORT, such as 127.0.0.1:1161 or [::1]:1161`);
  }
  return { host, port: port === undefined ? defaultPort : Number(port) };
}

export function formatEndpoint({ host, port }: Endpoint): string {
  return isIPv6(host) ? `[${host}]:${port}` : `${host}:${port}`;
}
