// Cases made from the MIB's table: each object's presence and type, its access, and its range.
import { type Assignment, describeBinding, instance, valueOf } from '../../../manager/snmp/binding';
import { isWritable, type MibObject } from '../../../mib/define';
import { isMandatory } from '../../../mib/groups';
import { meterMib as mib, meterTables } from '../../../mib/meter-mib';
import { nameOid } from '../../../mib/names';
import { type Case, type CaseDefinition, defineCase } from '../../case';
import { expectAbsent, expectRefused, expectThat, expectValues, trySet } from '../../fixture/expect';
import type { Fixture } from '../../fixture/fixture';
import { NotApplicable } from '../../outcomes';
import type { Feature } from '../../probe/profile';
import { needsTraffic, readableInstance, writableInstance } from './instances';
import { anyValue, breach, edges, otherType, outsiders } from './values';

const OPTIONAL = new Map<MibObject, Feature>([
  [mib.flowRuleInfoRulesReady, 'rulesReady'],
  [mib.flowManagerCounterWrap, 'counterWrap'],
  [mib.flowDataPDUScale, 'scale'],
  [mib.flowDataOctetScale, 'scale'],
]);

/** No packet gives these a value, and what stands for "none" is for the meter to choose. */
const NEVER_SAVED: MibObject[] = [mib.flowDataSourceSubscriberID, mib.flowDataDestSubscriberID, mib.flowDataSessionID];

/** The MIB lets a meter use numbers that other registries assign. */
const OPEN_ENUMERATIONS = ['PeerType', 'AdjacentType'];

/** Whether a value at the edge of the range is taken depends on more than the range. */
const EDGES_MAY_BE_REFUSED: MibObject[] = [mib.flowReaderRuleSet];

/** A write of these is an act, not a setting, and the areas on rows and readers try them. */
function isAction(object: MibObject): boolean {
  return object.syntax.convention === 'RowStatus' || object === mib.flowReaderLastTime;
}

function isMeterWide(object: MibObject): boolean {
  return isWritable(object) && (!object.table || object.table === meterTables.interface);
}

async function checkSyntax(fixture: Fixture, object: MibObject): Promise<void> {
  const name = instance(object, await readableInstance(fixture, object));
  const [binding] = await fixture.snmp.getAll([name]);
  if (valueOf(object, binding) === undefined) {
    if (!isMandatory(object)) throw new NotApplicable(`the meter has no value for an optional object`);
    if (object.deprecated)
      return fixture.warn(`${object.name} is missing: it is deprecated, but in a mandatory group.`);
    // An attribute that is 0 may have no instance, and a meter need not know where a packet will leave.
    if (object === mib.flowDataDestInterface && binding.type === 'noSuchInstance') return;
    expectThat(false, `${nameOid(name)} is ${binding.type}, though the object is in a mandatory group.`);
  }
  if (NEVER_SAVED.includes(object) || OPEN_ENUMERATIONS.includes(object.syntax.convention ?? '')) return;
  const fault = breach(object.syntax, binding);
  expectThat(!fault, `${describeBinding(binding)}, but ${fault}.`);
}

async function checkNoAccess(fixture: Fixture, object: MibObject): Promise<void> {
  await expectAbsent(fixture.snmp, object, await readableInstance(fixture, object), 'of a not-accessible object');
}

async function checkReadOnly(fixture: Fixture, object: MibObject): Promise<void> {
  const name = instance(object, await writableInstance(fixture, object));
  await expectRefused(fixture.snmp, anyValue(name, object.syntax), 'notWritable', 'noAccess');
}

/** The instance's name, with any meter-wide value safe for the clean-up. */
async function nameToWrite(fixture: Fixture, object: MibObject) {
  const index = await writableInstance(fixture, object);
  if (isMeterWide(object)) await fixture.meter.preserve(object as MibObject<'Integer32'>, index);
  return instance(object, index);
}

async function checkWritable(fixture: Fixture, object: MibObject): Promise<void> {
  const name = await nameToWrite(fixture, object);
  await expectRefused(fixture.snmp, otherType(name, object.syntax), 'wrongType');
  if (isAction(object)) return;
  const [present] = await fixture.snmp.getAll([name]);
  const value = present.value === undefined ? anyValue(name, object.syntax) : present;
  const { status } = await trySet(fixture.snmp, value);
  // A meter may take a size only once.
  const takenOnce = object === mib.flowRuleInfoSize && status === 'inconsistentValue';
  expectThat(status === 'noError' || takenOnce, `Set ${describeBinding(value)}, the value that it has, is ${status}.`);
}

async function checkRange(fixture: Fixture, object: MibObject): Promise<void> {
  const { snmp, meter } = fixture;
  const name = await nameToWrite(fixture, object);
  // An owner stays one that the clean-up knows.
  for (const [value, error] of outsiders(name, object.syntax, meter.owner)) {
    // Rule files have always written 0 for a parameter that is not used.
    if (object !== mib.flowRuleParameter || value.value !== 0) await expectRefused(snmp, value, error);
  }
  for (const value of EDGES_MAY_BE_REFUSED.includes(object) ? [] : edges(name, object.syntax, meter.owner)) {
    await checkEdge(fixture, value);
  }
}

async function checkEdge({ snmp }: Fixture, value: Assignment): Promise<void> {
  const { status } = await trySet(snmp, value);
  // A meter may hold a rule against its rule set, or a mask against its attribute.
  if (status === 'inconsistentValue') return;
  expectThat(status === 'noError', `Set ${describeBinding(value)} is ${status}, though that is within the range.`);
  await expectValues(snmp, [value], 'after a Set at the edge of the range');
}

function casesFor(object: MibObject): Case[] {
  const { name, access, syntax } = object;
  const feature = object.table === meterTables.columnActivity ? 'columnActivity' : OPTIONAL.get(object);
  const define = (aspect: string, title: string, check: typeof checkSyntax) => {
    const writes = aspect !== 'syntax' && isMeterWide(object);
    const definition: CaseDefinition = {
      id: `objects/${name}/${aspect}`,
      title: `${name} ${title}`,
      level: 'must',
      requirements: [`${name}.${aspect === 'syntax' ? 'syntax' : 'access'}`],
      scope: needsTraffic(object) ? 'traffic' : 'control',
      needs: feature && [feature],
      ...(writes && { disturbs: 'others' }),
      run: (fixture) => check(fixture, object),
    };
    return defineCase(definition);
  };

  if (access === 'not-accessible') return [define('access', 'cannot be read', checkNoAccess)];
  const served = define('syntax', `is served as ${syntax.convention ?? syntax.type}`, checkSyntax);
  if (!isWritable(object)) return [served, define('access', 'cannot be written', checkReadOnly)];
  const bounded = syntax.range ?? syntax.size ?? syntax.labels;
  return [
    served,
    define('access', 'can be written, with its own type only', checkWritable),
    ...(bounded ? [define('range', 'takes the values of its range, and no others', checkRange)] : []),
  ];
}

export const objectCases = Object.values<MibObject>(mib).flatMap(casesFor);
