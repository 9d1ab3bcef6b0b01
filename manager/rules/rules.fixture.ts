import { positionOf } from '../../text/source';

/** Each diagnostic as `line:column severity: message | fix`. */
export function brief(diagnostics) {
  return diagnostics.map(({ at, severity, message, fix }) => {
    const { line, column } = positionOf(at);
    return `${line}:${column} ${severity}: ${message} | ${fix}`;
  });
}

export const hex = (octets) => Buffer.from(octets).toString('hex');

/** The Nth /24 of 10.0.0.0/8, without its last octet. */
export const network = (n) => `10.${n >> 8}.${n & 255}`;
