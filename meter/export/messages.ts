// IPFIX messages (RFC 7011 section 3): records go in, and whole messages come out.
import type { Element } from '../records/fields';

/** With IPv6's and UDP's headers it passes an Ethernet, or a tunnel over one, unfragmented. */
const MESSAGE_OCTETS = 1400;

export const VERSION = 10;
export const VARIABLE_LENGTH = 0xffff;

const enum Header {
  Version = 0,
  Length = 2,
  ExportTime = 4,
  Sequence = 8,
  Domain = 12,
  Size = 16,
}

const SET_HEADER = 4;
const TEMPLATE_SET = 2;
const OPTIONS_TEMPLATE_SET = 3;
const ENTERPRISE_BIT = 0x8000;
/** In place of a variable length: two octets of length follow. */
const LONG_LENGTH = 255;

export interface Template {
  readonly id: number;
  readonly elements: readonly Element[];
  /** In an options template: how many of the first elements are its scope. */
  readonly scope?: number;
}

export type ElementValue = number | Uint8Array;

export interface Message {
  readonly octets: Buffer;
  /** Those of its data records that are not options. */
  readonly flowRecords: number;
}

/** The export time is that at which a message leaves, in seconds since 1970. */
export function setExportTime(message: Buffer, milliseconds: number): void {
  message.writeUInt32BE(Math.floor(milliseconds / 1000) >>> 0, Header.ExportTime);
}

export class MessageWriter {
  private buffer = Buffer.alloc(MESSAGE_OCTETS);
  private length: number = Header.Size;
  private set = { id: 0, start: 0 };
  /** The data records of earlier messages, options included. */
  private sequence = 0;
  private records = 0;
  private flowRecords = 0;

  constructor(
    private readonly domain: number,
    private readonly send: (message: Message) => void,
  ) {}

  template({ id, elements, scope }: Template): void {
    const words = [id, elements.length, ...(scope ? [scope] : [])];
    for (const { id, length, enterprise } of elements) {
      words.push(
        ...(enterprise ? [id | ENTERPRISE_BIT, length, enterprise >>> 16, enterprise & 0xffff] : [id, length]),
      );
    }
    this.makeRoom(scope ? OPTIONS_TEMPLATE_SET : TEMPLATE_SET, 2 * words.length);
    for (const word of words) this.number(word, 2);
  }

  record({ id, elements, scope }: Template, values: readonly ElementValue[]): void {
    const size = (sum: number, { length }: Element, i: number) =>
      sum + (length === VARIABLE_LENGTH ? 3 + (values[i] as Uint8Array).length : length);
    this.makeRoom(id, elements.reduce(size, 0));
    elements.forEach(({ length }, i) => {
      const value = values[i];
      if (typeof value === 'number') return this.number(value, length);
      if (length === VARIABLE_LENGTH) this.number((LONG_LENGTH << 16) | value.length, 3);
      this.buffer.set(value, this.length);
      this.length += value.length;
    });
    this.records++;
    if (!scope) this.flowRecords++;
  }

  /** Sends the message that has been begun, if any. */
  flush(): void {
    const { buffer, length, flowRecords } = this;
    if (length === (Header.Size as number)) return;
    this.closeSet();
    buffer.writeUInt16BE(VERSION, Header.Version);
    buffer.writeUInt16BE(length, Header.Length);
    buffer.writeUInt32BE(this.sequence, Header.Sequence);
    buffer.writeUInt32BE(this.domain, Header.Domain);
    this.sequence = (this.sequence + this.records) >>> 0;
    this.buffer = Buffer.alloc(MESSAGE_OCTETS);
    this.length = Header.Size;
    this.records = this.flowRecords = 0;
    this.send({ octets: buffer.subarray(0, length), flowRecords });
  }

  private makeRoom(setId: number, size: number): void {
    if (this.length + SET_HEADER + size > MESSAGE_OCTETS) this.flush();
    if (this.set.id === setId) return;
    this.closeSet();
    this.set = { id: setId, start: this.length };
    this.number(setId, 2);
    this.length += 2;
  }

  private closeSet(): void {
    const { id, start } = this.set;
    if (id !== 0) this.buffer.writeUInt16BE(this.length - start, start + 2);
    this.set = { id: 0, start: 0 };
  }

  private number(value: number, length: number): void {
    for (let at = this.length + length - 1; at >= this.length; at--, value = Math.floor(value / 256)) {
      this.buffer[at] = value % 256;
    }
    this.length += length;
  }
}
