// Every right meter: one for each freedom, and a few that use many at once.
import * as behaviour from './behaviour';
import { mixed, type RightMeter } from './freedom';
import * as packets from './packets';
import * as recovery from './recovery';
import * as rules from './rules';
import * as tables from './tables';

const spartan = mixed('mixed-spartan', [
  packets.ipOctets,
  packets.ipv4Only,
  packets.noDestInterface,
  packets.otherPorts,
  rules.rightAligned,
  rules.plainVariables,
  rules.falseIs0,
  rules.noParameter0,
  rules.fewRules,
  tables.mandatoryOnly,
  tables.noFlowStatus,
  tables.absentInstances,
  tables.oneTask,
  tables.smallTable,
  tables.shortMessages,
  tables.waitOnly,
  recovery.lazy,
  recovery.floodStopsAll,
  behaviour.basicAttributes,
]);

const contrary = mixed('mixed-contrary', [
  packets.frameWithFcs,
  packets.adjacentType6,
  packets.innerHeaders,
  packets.fragmentsHavePorts,
  packets.noExtensionHeaders,
  rules.exactLengths,
  rules.classesLinger,
  rules.classesStay,
  rules.typesApart,
  rules.valuesUnmasked,
  rules.checksJumps,
  rules.blankIsNoMatch,
  tables.traditional,
  tables.randomIndexes,
  tables.emptyStrings,
  tables.noVersion1,
  tables.otherStart,
  tables.goOnly,
  tables.loosePointers,
  tables.ownUptime,
  tables.walkEntersPackages,
  tables.shortPieces,
  tables.coinSampling,
  recovery.newRecords,
  recovery.marksEverySecond,
  recovery.purgesWhenFull,
]);

const singles = [packets, rules, tables, recovery, behaviour].flatMap((area): RightMeter[] => Object.values(area));

export const rightMeters: readonly RightMeter[] = [...singles, spartan, contrary];

/** For `--quick`. */
export const quickRightMeters: readonly RightMeter[] = [spartan];
