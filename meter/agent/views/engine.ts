// The SNMPv3 engine's identity and counters.
import { type EngineCounter, engineCounters, engineIdentity } from '../../../mib/engine-mib';
import type { SnmpEngine } from '../usm/engine';
import { scalarView, type View } from '../view';

export function engineViews(engine: SnmpEngine, maxMessage: number): View[] {
  const counters = Object.keys(engineCounters) as EngineCounter[];
  return [
    scalarView(engineIdentity.snmpEngineID, () => engine.identity.id),
    scalarView(engineIdentity.snmpEngineBoots, () => engine.identity.boots),
    scalarView(engineIdentity.snmpEngineTime, () => engine.time),
    scalarView(engineIdentity.snmpEngineMaxMessageSize, () => maxMessage),
    ...counters.map((name) => scalarView(engineCounters[name], () => engine.counters[name])),
  ];
}
