// Typed Get and Set. Requests stay within the 484 octets that every agent takes (RFC 3417 section 3.2).
import type { MibObject, ValueOf } from '../../mib/define';
import { nameOid } from '../../mib/names';
import { compareOids, type Oid } from '../../mib/oid';
import type { ErrorName } from '../../mib/smi';
import { type Assignment, type Binding, type Index, instance, valueOf } from './binding';
import { Channel, type SnmpOptions } from './channel';
import type { Credentials } from './credentials';
import { isRefusal, ProtocolError, RefusedError } from './errors';
import { describeRequest, type Request, type Response } from './pdu';
import { DIGEST_OCTETS } from './usm/keys';

export const LEAST_MESSAGE = 484;
/** All of a message but its community and bindings, at its longest. */
const WRAPPER_OCTETS = 36;
/** What SNMPv3 adds to that besides the user and the digest, with an engine id of 32 octets in it twice. */
const V3_OCTETS = 128;
/** A binding's own tag and length, and those of its name and value. */
const BINDING_OCTETS = 8;
const LONGEST_NUMBER = 5;

function wrapperSize(credentials: Credentials): number {
  if (credentials.version !== '3') return WRAPPER_OCTETS + Buffer.byteLength(credentials.community);
  return WRAPPER_OCTETS + V3_OCTETS + Buffer.byteLength(credentials.user) + DIGEST_OCTETS[credentials.auth];
}

function sizeOf(item: Oid | Assignment): number {
  const { oid, value } = 'oid' in item ? item : { oid: item, value: [] };
  const name = oid.reduce((sum, part) => sum + Math.ceil((32 - Math.clz32(part | 1)) / 7), -1);
  return BINDING_OCTETS + name + (typeof value === 'object' ? value.length : LONGEST_NUMBER);
}

export class SnmpClient {
  private constructor(readonly channel: Channel) {}

  static async connect(options: SnmpOptions): Promise<SnmpClient> {
    return new SnmpClient(await Channel.open(options));
  }

  get hasBulk(): boolean {
    return this.channel.options.credentials.version !== '1';
  }

  close(reason?: Error): void {
    this.channel.close(reason);
  }

  /** @throws RefusedError for any error-status. */
  async request(request: Request, once = false): Promise<Response> {
    const response = await this.channel.exchange(request, once);
    const { status, errorIndex } = response;
    if (status === 'noError') return response;
    const message = `the meter refused ${describeRequest(request, errorIndex)}: ${status}${this.adviceOn(status)}`;
    throw new RefusedError(message, status, errorIndex);
  }

  private adviceOn(status: ErrorName): string {
    if (status !== 'authorizationError' && status !== 'noAccess') return '';
    const { credentials } = this.channel.options;
    if (credentials.version !== '3') return ' (the community may not do that)';
    const mayNeedPrivacy = status === 'authorizationError' && credentials.privKey === undefined;
    return ` ("${credentials.user}" may not do that${mayNeedPrivacy ? ', or not without a privacy key' : ''})`;
  }

  /** Splits names or assignments into runs that each fit one request. */
  batches<T extends Oid | Assignment>(items: readonly T[]): T[][] {
    const room = LEAST_MESSAGE - wrapperSize(this.channel.options.credentials);
    const batches: T[][] = [];
    let used = Infinity;
    for (const item of items) {
      const size = sizeOf(item);
      if (used + size > room) {
        batches.push([]);
        used = 0;
      }
      batches[batches.length - 1].push(item);
      used += size;
    }
    return batches;
  }

  /** A binding for each name, in as many requests as that takes. */
  async getAll(names: readonly Oid[]): Promise<Binding[]> {
    const bindings: Binding[] = [];
    for (const batch of this.batches(names)) bindings.push(...(await this.getBatch(batch)));
    return bindings;
  }

  private async getBatch(names: readonly Oid[]): Promise<readonly Binding[]> {
    try {
      const { bindings } = await this.request({ type: 'Get', names });
      const stray = bindings.findIndex(({ oid }, i) => compareOids(oid, names[i]) !== 0);
      if (stray < 0) return bindings;
      throw new ProtocolError(`Get ${nameOid(names[stray])} was answered with ${nameOid(bindings[stray].oid)}`);
    } catch (error) {
      const absent = !this.hasBulk && isRefusal(error, 'noSuchName');
      if (absent && names.length === 1) return [{ oid: names[0], type: 'noSuchInstance' }];
      if (names.length === 1 || !(absent || isRefusal(error, 'tooBig'))) throw error;
      const half = names.length >> 1;
      return [...(await this.getBatch(names.slice(0, half))), ...(await this.getBatch(names.slice(half)))];
    }
  }

  /** An instance's value, or undefined if there is no such instance. */
  async find<O extends MibObject>(object: O, index: Index = 0): Promise<ValueOf<O> | undefined> {
    const [binding] = await this.getBatch([instance(object, index)]);
    return valueOf(object, binding);
  }

  async get<O extends MibObject>(object: O, index: Index = 0): Promise<ValueOf<O>> {
    const value = await this.find(object, index);
    if (value === undefined) throw new ProtocolError(`the meter has no ${nameOid(instance(object, index))}`);
    return value;
  }

  /** One Set, all or nothing. The agent may carry it out twice. */
  async set(...bindings: Assignment[]): Promise<void> {
    await this.request({ type: 'Set', bindings });
  }

  /** Assignments that need not happen together, in as many requests as they take. */
  async setEach(bindings: readonly Assignment[]): Promise<void> {
    for (const batch of this.batches(bindings)) await this.set(...batch);
  }
}
