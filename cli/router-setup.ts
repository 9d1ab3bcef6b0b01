// From the settings of router-options.ts to what the meter takes: files read, defaults filled in, and the rule set.
import { usualColumns } from '../manager/flow-data/columns';
import { savingWhole } from '../manager/rules/built-in';
import { loadRules } from '../manager/rules/load';
import { parseRules } from '../manager/rules/parse';
import type { RuleFile } from '../manager/rules/rule-file';
import type { Sampling } from '../meter/control/sampling';
import { fieldNamed, type FieldName, fields, keyOf, usualFields } from '../meter/records/fields';
import type { ExportSetup, PacketSetup, RecordSetup, RouterSettings } from '../meter/records/setup';
import type { Anonymiser } from '../mib/anonymise';
import { Selector } from '../mib/rule';
import { UserError } from '../text/user-error';
import { flagOf, log } from './options';

export interface Router {
  /** Those given, or the one that the records need. */
  readonly ruleSets: readonly RuleFile[];
  readonly packets: PacketSetup;
  readonly anonymise?: Anonymiser;
  /** With `--one-way` or `--export`. */
  readonly records?: RecordSetup;
  readonly exporting?: ExportSetup;
}

export function refuseWithout(settings: RouterSettings, names: (keyof RouterSettings)[], needed: string): void {
  const given = names.find((name) => settings[name] !== undefined && settings[name] !== false);
  if (given) throw new UserError(`${flagOf(given)} does nothing without ${needed}`);
}

function refuseIdleSettings(settings: RouterSettings): void {
  if (settings.export === undefined) {
    refuseWithout(settings, ['observationDomain', 'templateRefresh', 'exportRate'], '--export');
    if (!settings.oneWay) refuseWithout(settings, ['fields', 'idleTimeout', 'activeTimeout'], '--export or --one-way');
  }
  if (settings.routes === undefined) refuseWithout(settings, ['asn'], '--routes');
  if (settings.sampling !== 'bursts') refuseWithout(settings, ['burst'], '--sampling bursts');
}

function chosenFields({ fields: listed, routes }: RouterSettings): FieldName[] | undefined {
  const names = listed && [...new Set(listed.map(fieldNamed))];
  const routed = names?.find((name) => fields[name].needsRoutes);
  if (routed && routes === undefined) throw new UserError(`the field ${routed} needs a routing table: give --routes`);
  return names;
}

async function ruleSetsFor(names: readonly string[], chosen?: readonly FieldName[]): Promise<RuleFile[]> {
  if (names.length === 0 && chosen) return [{ ...parseRules(savingWhole(keyOf(chosen))), name: 'fields' }];
  const ruleSets = [];
  for (const name of names) ruleSets.push(await loadRules(name));
  return ruleSets;
}

function warnOfMissingRoutes(ruleSets: readonly RuleFile[]): void {
  const { sourceASN, destPrefix } = Selector;
  for (const { name, rules } of ruleSets) {
    if (!rules.some(({ selector }) => selector >= sourceASN && selector <= destPrefix)) continue;
    log(`warning: ${name} uses AS numbers or prefixes, which are all 0 without --routes`);
  }
}

/** @param needsRules Whether to run the five-tuple if nothing else is named, even without records. */
export async function routerOf(
  settings: RouterSettings,
  rules: readonly string[],
  needsRules: boolean,
): Promise<Router> {
  refuseIdleSettings(settings);
  const { oneWay = false, idleTimeout = 64, activeTimeout = 3600, sampleRate = 1, burst = 100 } = settings;
  const { observationDomain = 1, templateRefresh = 60, exportRate = 2000, sampling: method = 'random' } = settings;
  const makesRecords = oneWay || settings.export !== undefined;
  const chosen = chosenFields(settings);
  const takesFiveTuple = rules.length === 0 && !chosen && (needsRules || makesRecords);
  const ruleSets = await ruleSetsFor(takesFiveTuple ? ['five-tuple'] : rules, chosen);

  const anonymise =
    settings.anonymise === undefined
      ? undefined
      : (await import('../manager/flow-data/anonymiser')).readAnonymiser(settings.anonymise);
  const routes =
    settings.routes === undefined
      ? undefined
      : await (await import('../meter/routes/read')).readRoutes(settings.routes, settings.asn ?? 'origin');
  if (!routes) warnOfMissingRoutes(ruleSets);
  const sampling: Sampling = method === 'bursts' ? { method, burst } : { method };
  const packets = { routes, sampling, sampleRate, meterId: settings.meterId };
  if (!makesRecords) return { ruleSets, packets, anonymise };

  const names = chosen ?? usualFields(usualColumns(ruleSets[0].rules), routes !== undefined);
  // A two-way record must say which end is which (RFC 5103 section 4).
  const hasEnds = names.some((name) => fields[name].end);
  const records = { ...packets, fields: names, oneWay: oneWay || !hasEnds, idleTimeout, activeTimeout, anonymise };
  const { export: destination } = settings;
  const exporting =
    destination === undefined ? undefined : { ...records, destination, observationDomain, templateRefresh, exportRate };
  return { ruleSets, packets, anonymise, records, exporting };
}
