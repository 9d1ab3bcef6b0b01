// The object tables against libsmi's reading of the real modules.
import { execFileSync } from 'node:child_process';
import { describeWith, shared } from '../testing/needs';
import { engineCounters, engineIdentity } from './engine-mib';
import { objectGroups } from './groups';
import { hostMib } from './host-mib';
import { meterMib, meterTables } from './meter-mib';

const TYPES = {
  Enumeration: 'Integer32',
  TimeTicks: 'TimeTicks',
  Counter32: 'Counter32',
  Counter64: 'Counter64',
};
const ACCESS = { noaccess: 'not-accessible', readonly: 'read-only', readwrite: 'read-write' };

/** smidump's XML is regular enough to need no parser: no element holds another of its own kind. */
function elements(xml: string, tag: string) {
  return [...xml.matchAll(new RegExp(`<${tag}( [^>]*?)?(?:/>|>(.*?)</${tag}>)`, 'gs'))].map(([, head = '', body]) => ({
    ...Object.fromEntries([...head.matchAll(/(\w+)="([^"]*)"/g)].map(([, key, value]) => [key, value])),
    body,
  }));
}

const names = (xml, tag) => elements(xml, tag).map(({ name }) => name);
const dumps = new Map();

function dump(module: string): string {
  const options = { env: { ...process.env, SMIPATH: shared('mibs') }, encoding: 'utf8', stdio: 'pipe' } as const;
  const command = ['-c', '/dev/null', '-k', '-f', 'xml', shared('mibs', module)];
  if (!dumps.has(module)) dumps.set(module, execFileSync('smidump', command, options));
  return dumps.get(module);
}

function syntaxOfType({ module, name }) {
  if (name in TYPES || !module || module === 'SNMPv2-SMI') return { type: TYPES[name] ?? name };
  const definition = elements(dump(module).replace(/<typedef basetype.*?<\/typedef>/gs, ''), 'typedef');
  return { ...syntaxOfDefinition(definition.find((each) => each.name === name)), convention: name };
}

function syntaxOfDefinition({ basetype, body }) {
  const [parent] = elements(body, 'parent');
  const syntax = parent ? syntaxOfType(parent) : { type: TYPES[basetype] ?? basetype };
  for (const { min, max } of elements(body, 'range')) {
    syntax[basetype === 'OctetString' ? 'size' : 'range'] = [Number(min), Number(max)];
  }
  const labels = elements(body, 'namednumber').map(({ name, number }) => [name, Number(number)]);
  return labels.length > 0 ? { ...syntax, labels: Object.fromEntries(labels) } : syntax;
}

function objectOf({ name, oid, status, body }, row?) {
  const [definition] = elements(body, 'typedef');
  const syntax = definition ? syntaxOfDefinition(definition) : syntaxOfType(elements(body, 'type')[0]);
  const access = ACCESS[elements(body, 'access')[0].body];
  const [initial] = elements(body, 'default');
  return {
    name,
    oid: oid.split('.').map(Number),
    syntax,
    access: access === 'read-write' && row?.create ? 'read-create' : access,
    deprecated: status === 'deprecated' || undefined,
    defaultValue: initial && (syntax.labels?.[initial.body] ?? Number(initial.body)),
  };
}

function objectsIn(module: string, wanted: (name: string) => boolean = () => true) {
  const xml = dump(module);
  const columns = elements(xml, 'table').flatMap(({ name, oid, body }) => {
    const [row] = elements(body, 'row');
    const table = { name, oid: oid.split('.').map(Number), index: names(body, 'index') };
    const kept = elements(body, 'column').filter((column) => wanted(column.name));
    return kept.map((column) => ({ ...objectOf(column, row), table }));
  });
  const scalars = elements(xml, 'scalar').filter((scalar) => wanted(scalar.name));
  return Object.fromEntries([...columns, ...scalars.map((each) => objectOf(each))].map((each) => [each.name, each]));
}

describeWith(['shared', 'smidump'], 'against smidump', () => {
  test('the Meter MIB has every OID, type, range, label, access, status, default and index, and no more', () => {
    expect(meterMib).toEqual(objectsIn('FLOW-METER-MIB'));
    expect(Object.values(meterTables).map(({ name }) => name)).toEqual(names(dump('FLOW-METER-MIB'), 'table'));
  });

  test('the groups have their members, and the compliance statement its groups', () => {
    const xml = dump('FLOW-METER-MIB');
    const expected = elements(xml, 'group').map(({ name, oid, status, body }) => ({
      name,
      number: Number(oid.split('.').at(-1)),
      objects: names(body, 'member').sort(),
      mandatory: names(xml, 'mandatory').includes(name) || undefined,
      deprecated: status === 'deprecated' || undefined,
    }));
    const ours = objectGroups.map((group) => ({ ...group, objects: group.objects.map(({ name }) => name).sort() }));
    expect(ours).toEqual(expected);
  });

  test('the objects of other modules have their OIDs, types and access', () => {
    // SNMP-TARGET-MIB, which defines the two counters of contexts, is not among the shared modules.
    const ours = Object.values({ ...hostMib, ...engineIdentity, ...engineCounters }).filter(
      ({ name }) => !name.endsWith('Contexts'),
    );
    const modules = ['SNMPv2-MIB', 'IF-MIB', 'SNMP-FRAMEWORK-MIB', 'SNMP-MPD-MIB', 'SNMP-USER-BASED-SM-MIB'];
    const isOurs = (name) => ours.some((object) => object.name === name);
    const theirs = Object.assign({}, ...modules.map((module) => objectsIn(module, isOurs)));
    const outline = ({ name, oid, syntax, access }) => ({ name, oid, type: syntax.type, access });
    expect(ours.map(outline)).toEqual(ours.map(({ name }) => outline(theirs[name])));
  });
});
