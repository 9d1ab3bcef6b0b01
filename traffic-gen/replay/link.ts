// The interface that traffic leaves by, and the isolated veth pair that serves as a test wire.
import { shellWord } from '../../text/escape';
import { UserError } from '../../text/user-error';
import { type Launch, NOT_FOUND, runTool } from './launch';

/** The two ends of a test wire. */
export const REPLAY_END = 'replay0';
export const METER_END = 'meter0';

const LARGEST_MTU = 65_535;

/** With no address, and none generated, the kernel puts nothing of its own on the wire, and answers nothing. */
export async function makeWire(launch: Launch): Promise<void> {
  const script = [
    `link add name ${REPLAY_END} mtu ${LARGEST_MTU} type veth peer name ${METER_END} mtu ${LARGEST_MTU}`,
    ...[REPLAY_END, METER_END].flatMap((end) => [`link set ${end} addrgenmode none`, `link set ${end} arp off up`]),
    'link set lo up',
  ];
  // A kernel without IPv6 refuses `addrgenmode`, and has no need of it.
  const { status, stderr } = await runTool(launch, ['ip', '-force', '-batch', '-'], `${script.join('\n')}\n`);
  if (status === NOT_FOUND) throw new UserError('a wire needs the ip command: install iproute2');
  await inspectLink(METER_END, launch).catch(() => {
    throw new UserError(`cannot make a veth pair: ${stderr.split('\n')[0]}`);
  });
}

interface IpLink {
  readonly mtu: number;
  readonly flags: readonly string[];
}

/**
 * Refuses an interface on which frames would vanish: without a carrier, tcpreplay counts them all as sent.
 * @returns Its MTU, on a system that has the ip command.
 */
export async function inspectLink(name: string, launch: Launch): Promise<number | undefined> {
  const { status, stdout } = await runTool(launch, ['ip', '-json', 'link', 'show', 'dev', name]);
  if (status === NOT_FOUND) return undefined;
  const cannot = (cause: string) => new UserError(`cannot send on ${name}: ${cause}`);
  if (status !== 0) throw cannot('there is no such interface. `ip link` lists them');
  const [{ mtu, flags }] = JSON.parse(stdout) as IpLink[];
  if (!flags.includes('UP')) throw cannot(`it is down. Bring it up with: ip link set ${shellWord(name)} up`);
  if (!flags.includes('LOWER_UP')) throw cannot('it has no carrier. Check the cable, or bring its peer up');
  return mtu;
}
