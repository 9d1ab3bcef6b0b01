// SNMPv1 and SNMPv2c messages: a version, a community and a PDU (RFC 1157, RFC 1901, RFC 3584).
import { timingSafeEqual } from 'node:crypto';
import { type BerReader, MalformedError } from '../../mib/ber-reader';
import { BerWriter } from '../../mib/ber-writer';
import { type ErrorName, TypeTag } from '../../mib/smi';
import type { AgentCounters } from './counters';
import {
  decodePdu,
  encodePdu,
  isCommand,
  PDU_OVERHEAD,
  PduType,
  type Request,
  type Response,
  V1_TRAP,
  Version,
} from './pdu';
import type { Responder } from './responder';
import type { Scope } from './scope';

export interface Community {
  readonly name: string;
  readonly scope: Scope;
}

/** The most octets that a message adds to its community and PDU: two headers and the version. */
const MESSAGE_OVERHEAD = 4 + 3 + 3;

/** RFC 3584 section 4.4. The others keep their names. */
const V1_ERRORS: Partial<Record<ErrorName, ErrorName>> = {
  wrongValue: 'badValue',
  wrongEncoding: 'badValue',
  wrongType: 'badValue',
  wrongLength: 'badValue',
  inconsistentValue: 'badValue',
  noAccess: 'noSuchName',
  notWritable: 'noSuchName',
  noCreation: 'noSuchName',
  inconsistentName: 'noSuchName',
  resourceUnavailable: 'genErr',
};

function isV1Pdu({ type, bindings }: Request): boolean {
  return type <= PduType.Set && bindings.every(({ tag }) => tag < TypeTag.Counter64);
}

/** SNMPv1 repeats the request's bindings with every error, tooBig too. */
function inV1Terms(response: Response, { encodedBindings }: Request): Response {
  if (response.status === 'noError') return response;
  return { status: V1_ERRORS[response.status] ?? response.status, position: response.position, encodedBindings };
}

export function encodeCommunityMessage(
  version: Version,
  community: Uint8Array,
  type: PduType,
  id: number,
  response: Response,
): Uint8Array {
  const writer = new BerWriter(MESSAGE_OVERHEAD + community.length + PDU_OVERHEAD + response.encodedBindings.length);
  const message = writer.open();
  writer.integer(version);
  writer.octets(community);
  encodePdu(writer, type, id, response);
  writer.close(message);
  return writer.written;
}

export class CommunityModel {
  private readonly communities: readonly { readonly name: Uint8Array; readonly scope: Scope }[];

  constructor(
    communities: readonly Community[],
    private readonly responder: Responder,
    private readonly counters: AgentCounters,
    private readonly maxMessage: number,
  ) {
    this.communities = communities.map(({ name, scope }) => ({ name: Buffer.from(name), scope }));
  }

  /**
   * @param message Its elements after the version.
   * @throws MalformedError
   */
  receive(version: Version, message: BerReader): Uint8Array | undefined {
    const { counters } = this;
    const isV1 = version === Version.V1;
    const community = message.contents();
    if (isV1 && message.tag === V1_TRAP) return undefined;
    const request = decodePdu(message);
    if (isV1 && !isV1Pdu(request)) throw new MalformedError('SNMPv1 has no such PDU or type');

    const { scope } =
      this.communities.find(({ name }) => name.length === community.length && timingSafeEqual(name, community)) ?? {};
    if (!scope) {
      counters.inBadCommunityNames++;
      counters.authenticationFailed();
    }
    if (!scope || !isCommand(request)) return undefined;

    const room = this.maxMessage - MESSAGE_OVERHEAD - community.length - PDU_OVERHEAD;
    const response = this.responder.respond(request, { scope, isV1, room });
    if (response.status === 'noAccess') counters.inBadCommunityUses++;
    const answer = isV1 ? inV1Terms(response, request) : response;
    const datagram = encodeCommunityMessage(version, community, PduType.Response, request.id, answer);
    if (datagram.length <= this.maxMessage) return datagram;
    counters.silentDrops++;
    return undefined;
  }
}
