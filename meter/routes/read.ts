// Routing tables as text: prefix-to-AS lists, and the lines of `bgpdump -m`.
import { parseIpAddress } from '../../mib/address';
import { fileLabel } from '../../text/read';
import { LONGEST_LINE, readPieces } from '../../text/read-lines';
import { UserError } from '../../text/user-error';
import { prefixBits } from './prefix-table';
import { type AsChoice, type AsPath, emptyList, Routes } from './routes';

/** Eight times the Internet's table. */
const MAX_ROUTES = 10_000_000;
/** A path goes into one IPFIX message. This holds a hundred hops. */
const LONGEST_PATH = 1200;
const MAX_AS_NUMBER = 0xffffffff;

/** Where several origins follow, the first counts. */
const PREFIX_TO_AS = /^"?([\da-f.:]+)[\s/,;"]+(\d+)[\s,;|"]+(?:AS)?\{?(\d+(?:\.\d+)?)(?![\da-z.:/])/i;
/** In CAIDA's lists, which have no slash, such a comma parts two origins. */
const WITH_THOUSANDS = /\/\d+[\s,;|"]+(\d{1,3}(?:[,'\u00a0\u202f ]\d{3})+)\b/;
const IPV4 = /^(\d{1,3})\.(\d{1,3})\.(\d{1,3})\.(\d{1,3})$/;
/** Nearly every IPv6 route, and several times quicker to read than an address in general. */
const USUAL_IPV6 = /^(?:[\da-f]{1,4}:){1,7}:$/i;
const DUMP_LINE = /^(TABLE_DUMP\w*)\|\d+\|B\|[^|]*\|[^|]*\|([^|/]+)\/(\d+)\|([^|]*)\|([^|]*)/i;
const COMMENT = /^\ufeff*\s*([#;%]|[\s,;]*$)/;

class BadLine extends Error {}

/** Only the plain notation of RFC 5396: a dot may as well come from a spreadsheet. */
function asNumberOf(text: string): number {
  if (!/^\d+$/.test(text)) throw new BadLine(`write the AS number ${text} in digits alone`);
  if (Number(text) > MAX_AS_NUMBER) throw new BadLine('an AS number has at most 32 bits');
  return Number(text);
}

function pathOf(text: string): AsPath {
  if (text.length > LONGEST_PATH)
    throw new BadLine(`this AS path is longer than the limit of ${LONGEST_PATH} characters`);
  if (/[^\d .,{}()[\]]/.test(text)) throw new BadLine('an AS path holds AS numbers only');
  // A confederation's members are no part of the path outside it, and a set of several has no one origin.
  const sequence = text.replace(/\([^)]*\)|\[[^\]]*\]|\{[^,}]*,[^}]*\}/g, '');
  const numbers = (sequence.match(/\d+(\.\d+)?/g) ?? []).map(asNumberOf);
  // Joined anew, as a slice of the line would keep the whole piece of the file in memory.
  return {
    id: 0,
    text: text.split(' ').join(' '),
    hops: numbers.length,
    origin: numbers.at(-1) ?? 0,
    peer: numbers[0] ?? 0,
  };
}

function wordsOf(address: string): number[] {
  const ipv4 = IPV4.exec(address);
  if (ipv4) {
    const [a, b, c, d] = [Number(ipv4[1]), Number(ipv4[2]), Number(ipv4[3]), Number(ipv4[4])];
    if ((a | b | c | d) <= 0xff) return [(a << 24) | (b << 16) | (c << 8) | d];
  }
  if (USUAL_IPV6.test(address)) {
    const words = [0, 0, 0, 0];
    address.split(':').forEach((group, i) => group && (words[i >> 1] |= parseInt(group, 16) << (i & 1 ? 0 : 16)));
    return words;
  }
  const octets = parseIpAddress(address);
  if (!octets) throw new BadLine('the prefix does not start with an IP address');
  return [0, 4, 8, 12].map(
    (at) => (octets[at] << 24) | (octets[at + 1] << 16) | (octets[at + 2] << 8) | octets[at + 3],
  );
}

interface Dumped {
  readonly address: string;
  readonly length: number;
  readonly words: number[];
  /** Its place, or itself if no route has had it yet. */
  path: number | AsPath;
}

class RouteList {
  readonly ipv4 = emptyList();
  readonly ipv6 = emptyList();
  readonly paths: AsPath[] = [];
  pathCount = 0;
  /** By a path's text, or by an origin that has no path. */
  private readonly places = new Map<string | number, number>();
  /** A collector's dump has each prefix once for each of its peers, line after line. Only the best path is kept. */
  private dumped?: Dumped;

  get size(): number {
    return this.ipv4.lengths.length + this.ipv6.lengths.length;
  }

  take(line: string): void {
    const listed = PREFIX_TO_AS.exec(line);
    if (listed) {
      const origin = listed[3].length > 3 ? listed[3] : (WITH_THOUSANDS.exec(line)?.[1] ?? listed[3]);
      return this.takeOrigin(listed[1], Number(listed[2]), asNumberOf(origin));
    }
    const [, kind, address, length, first, second] = DUMP_LINE.exec(line) ?? [];
    // With ADD-PATH, a number stands before the path.
    if (kind) return this.takePath(address, Number(length), /_AP$/i.test(kind) ? second : first);
    throw new BadLine(
      /^BGP4MP/i.test(line)
        ? 'this is a BGP update: give a dump of a table, such as a rib or bview file'
        : 'this is no route: write PREFIX/LENGTH AS, such as "192.0.2.0/24 64500", or give the output of bgpdump -m',
    );
  }

  /** Adds the route that was waiting for a better path. */
  settle(): void {
    if (!this.dumped) return;
    const { words, length, path } = this.dumped;
    this.add(words, length, typeof path === 'number' ? path : this.place(path.text, { ...path, id: ++this.pathCount }));
    this.dumped = undefined;
  }

  private takeOrigin(address: string, length: number, origin: number): void {
    const place = this.places.get(origin) ?? this.place(origin, { id: 0, text: '', hops: 0, origin, peer: 0 });
    this.add(checked(wordsOf(address), length), length, place);
  }

  private takePath(address: string, length: number, text: string): void {
    if (this.dumped?.address !== address || this.dumped.length !== length) this.settle();
    const path = this.places.get(text) ?? pathOf(text);
    if (!this.dumped) this.dumped = { address, length, words: checked(wordsOf(address), length), path };
    else if (this.hopsOf(path) < this.hopsOf(this.dumped.path)) this.dumped.path = path;
  }

  private hopsOf(path: Dumped['path']): number {
    return (typeof path === 'number' ? this.paths[path] : path).hops;
  }

  private place(key: string | number, path: AsPath): number {
    this.places.set(key, this.paths.length);
    return this.paths.push(path) - 1;
  }

  private add(words: readonly number[], length: number, place: number): void {
    if (this.size === MAX_ROUTES) throw new BadLine(`this route passes the limit of ${MAX_ROUTES}`);
    const list = words.length === 1 ? this.ipv4 : this.ipv6;
    for (let i = 0; i < words.length; i++) list.addresses.push(words[i] & prefixBits(length, i));
    list.lengths.push(length);
    list.values.push(place);
  }
}

function checked(words: number[], length: number): number[] {
  if (length <= 32 * words.length) return words;
  throw new BadLine(`the prefix is longer than its address, which has ${32 * words.length} bits`);
}

/** @param path It may be compressed with gzip. */
export async function readRoutes(path: string, choice: AsChoice): Promise<Routes> {
  const name = fileLabel(path);
  const list = new RouteList();
  let [number, isFirst] = [0, true];
  // A table with a part missing would give wrong answers without a sign.
  const damaged = (cause: string) => {
    throw new Error(cause);
  };
  for await (const piece of readPieces(path, name, damaged)) {
    const lines = piece.toString().split('\n');
    if (lines.at(-1) === '') lines.pop();
    try {
      for (const line of lines) {
        number++;
        if (line.includes('\0')) throw new BadLine('this is not text: turn an MRT file into text with bgpdump -m');
        if (line.length > LONGEST_LINE)
          throw new BadLine(`this line is longer than the limit of ${LONGEST_LINE} octets`);
        if (COMMENT.test(line)) continue;
        const isHeading = isFirst && !/\d[.:/]|[:|]\d/.test(line);
        if (!isHeading) list.take(line.trim());
        isFirst = false;
      }
    } catch (error) {
      throw error instanceof BadLine ? new UserError(`${name}:${number}: error: ${error.message}`) : error;
    }
  }
  list.settle();
  if (list.size === 0) throw new UserError(`${name} holds no routes`);
  if (choice === 'peer' && list.pathCount === 0) {
    throw new UserError(`${name} has no AS paths, so it cannot tell the peer AS: give the output of bgpdump -m`);
  }
  return new Routes(list.ipv4, list.ipv6, list.paths, choice);
}
