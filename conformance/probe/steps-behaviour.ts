// Which of RFC 2724's attributes a meter has. Taking a rule is no proof: some meters take any attribute number.
import { isRefusal, ProtocolError } from '../../manager/snmp/errors';
import { selectorIndex } from '../../mib/data-package';
import { meterMib } from '../../mib/meter-mib';
import { meterkitMib } from '../../mib/meterkit-mib';
import { udp } from '../../traffic-gen/builders';
import { alice, bob } from '../../traffic-gen/hosts';
import { measure } from '../cases/behaviour/measuring';
import type { Fixture } from '../fixture/fixture';
import { NotApplicable } from '../outcomes';
import type { Feature } from './profile';
import { record, type Step } from './step';

/** An empty string or a zero in a SEQUENCE takes no more. */
const EMPTY_PACKAGE_OCTETS = 8;

function stepFor(
  feature: Feature,
  learns: string,
  scope: Step['scope'],
  has: (fixture: Fixture) => Promise<boolean>,
): Step {
  return {
    learns,
    finds: [feature],
    scope,
    async run(fixture) {
      const present = await has(fixture).catch((error: unknown) => {
        if (error instanceof NotApplicable || error instanceof ProtocolError || isRefusal(error)) return false;
        throw error;
      });
      record(fixture.profile, feature, present);
    },
  };
}

export const ownModuleStep = stepFor('meterkitMib', 'METERKIT-MIB', 'agent', async ({ snmp }) => {
  return (await snmp.find(meterkitMib.meterkitMaxTraceRows)) !== undefined;
});

export const behaviourSteps = [
  stepFor('distributions', 'distributions', 'traffic', async (fixture) => {
    const { ruleSet } = await measure(fixture, 'ToPacketSize & 1.0.200!600 = 3.0!0');
    await fixture.wire.send(udp(alice, bob));
    const [flow] = await ruleSet.flows();
    const index = [...selectorIndex(['toPacketSize']), ruleSet.number, 0, flow?.flowIndex ?? 1];
    return ((await fixture.snmp.find(meterMib.flowPackageData, index))?.length ?? 0) > EMPTY_PACKAGE_OCTETS;
  }),
  stepFor('dsCodePoint', 'DSCodePoint', 'traffic', async (fixture) => {
    const { ruleSet } = await measure(fixture, 'DSCodePoint & 255 = 0');
    await fixture.wire.send(udp(alice, bob), udp(alice, bob, { trafficClass: 0xfc }));
    const flows = await ruleSet.flows(['toPDUs']);
    return flows.length === 2;
  }),
];
