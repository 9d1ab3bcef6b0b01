// Who may talk to the meter.
import { type Endpoint, formatEndpoint } from '../text/endpoint';
import { UserError } from '../text/user-error';
import type { Community } from './agent/community';
import type { User } from './agent/usm/engine';

export interface Credentials {
  /** Reads. */
  readonly community?: string;
  /** Reads and writes. */
  readonly writeCommunity?: string;
  /** Further communities, each with its own access. */
  readonly communities?: readonly Community[];
  /** For SNMPv3. */
  readonly users?: readonly User[];
}

const WELL_KNOWN = { community: 'public', writeCommunity: 'private' };

function isLoopback(address: string): boolean {
  return /^(::ffff:)?127\./.test(address) || /^[0:]*:0*1$/.test(address);
}

/** The well-known communities serve only on loopback, and only where nobody has listed communities or users. */
export function communitiesFor(listen: Endpoint, given: Credentials): Community[] {
  const { communities: listed = [], users = [] } = given;
  const defaults: Credentials = isLoopback(listen.host) && listed.length + users.length === 0 ? WELL_KNOWN : {};
  const community = given.community ?? defaults.community;
  // `--community private` asks for one that only reads, so the default that writes must not outrank it.
  const writeCommunity =
    given.writeCommunity ?? (community === defaults.writeCommunity ? undefined : defaults.writeCommunity);

  const communities = [...listed];
  if (community !== undefined) communities.unshift({ name: community, scope: { access: 'read-only' } });
  if (writeCommunity !== undefined) communities.unshift({ name: writeCommunity, scope: { access: 'read-write' } });
  if (communities.some(({ name }) => name === '')) throw new UserError('a community cannot be empty');
  if (communities.length + users.length > 0) return communities;
  throw new UserError(
    `${formatEndpoint(listen)} can be reached from other machines, so the meter needs credentials of your own: ` +
      'give --community or --write-community, or users in a --config file',
  );
}
