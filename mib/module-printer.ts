// Writes objects from our tables as an SMIv2 module (RFC 2578, RFC 2579, RFC 2580).
import type { MibObject, MibTable } from './define';
import type { ObjectGroup } from './groups';
import { formatOid, type Oid } from './oid';
import { labelOf, type Range, type SmiType, type Syntax } from './smi';

export interface Notification {
  readonly name: string;
  readonly oid: Oid;
  readonly objects: readonly MibObject[];
}

export interface MibModule {
  readonly name: string;
  /** The name of the module's own node. */
  readonly identity: string;
  readonly oid: Oid;
  /** That OID from `iso` on, by name and number: so it resolves without the IETF's modules, which Debian leaves out. */
  readonly path: string;
  /** As `YYYYMMDDHHMMZ`. */
  readonly updated: string;
  /** The nodes that only hold others, each after its parent. Two are the identity's name plus Groups and Compliances. */
  readonly nodes: Readonly<Record<string, Oid>>;
  readonly objects: readonly MibObject[];
  readonly groups: readonly ObjectGroup[];
  /** They make one more group, after the others. */
  readonly notifications?: readonly Notification[];
  /** By module: the textual conventions and index objects that are defined there. */
  readonly imports: Readonly<Record<string, readonly string[]>>;
  readonly displayHints: Readonly<Record<string, string>>;
  /** By name, for the identity and each table, object, group and textual convention. */
  readonly descriptions: Readonly<Record<string, string>>;
}

const TEXT_WIDTH = 64;
const INDENT = '    ';

const TYPE_NAMES: Partial<Record<SmiType, string>> = {
  OctetString: 'OCTET STRING',
  ObjectIdentifier: 'OBJECT IDENTIFIER',
};

export function printModule(module: MibModule): string {
  const conventions = new Map(module.objects.map(({ syntax }) => [syntax.convention, syntax]));
  const imported = Object.values(module.imports).flat();
  const tables = new Set(module.objects.flatMap(({ table }) => table ?? []));
  const printer = new Printer(module, tables);
  const sections = [
    `${module.name} DEFINITIONS ::= BEGIN`,
    printer.imports(),
    printer.identity(),
    ...Object.entries(module.nodes).map(([name, oid]) => `${name} OBJECT IDENTIFIER ${printer.placement(oid)}`),
    ...[...conventions].flatMap(([name, syntax]) =>
      name && !imported.includes(name) ? printer.convention(name, syntax) : [],
    ),
    ...module.objects.flatMap((object) => {
      const { table } = object;
      const opensTable = table && printer.columnsOf(table)[0] === object;
      return [...(opensTable ? printer.table(table) : []), printer.object(object)];
    }),
    ...(module.notifications ?? []).map((notification) => printer.notification(notification)),
    ...module.groups.map((group) => printer.group(group)),
    ...(module.notifications ? [printer.notificationGroup(module.notifications)] : []),
    printer.compliance(),
    'END',
  ];
  return `${sections.join('\n\n')}\n`;
}

const entryOf = ({ name }: MibTable) => name.replace(/Table$/, 'Entry');
const status = (deprecated: boolean | undefined) => `STATUS ${deprecated ? 'deprecated' : 'current'}`;
const definition = (heading: string, ...clauses: string[]) =>
  [heading, ...clauses].join('\n').replaceAll('\n', `\n${INDENT}`);

/** Breaks text between words, with the lines after the first indented. */
function wrap(text: string): string {
  const lines = text.match(new RegExp(`\\S.{0,${TEXT_WIDTH}}(?= |$)|\\S+`, 'g')) ?? [];
  return lines.join(`\n${INDENT}`);
}

function baseType({ type, labels }: Syntax): string {
  return labels ? 'INTEGER' : (TYPE_NAMES[type] ?? type);
}

function refinedType(syntax: Syntax): string {
  const { range, size, labels } = syntax;
  const bounds = ([least, most]: Range) => (least === most ? `${least}` : `${least}..${most}`);
  if (labels) {
    const values = Object.entries(labels).map(([label, value]) => `${label}(${value})`);
    return wrap(`INTEGER { ${values.join(', ')} }`);
  }
  if (size) return `${baseType(syntax)} (SIZE (${bounds(size)}))`;
  return range ? `${baseType(syntax)} (${bounds(range)})` : baseType(syntax);
}

class Printer {
  private readonly names: Map<string, string>;

  constructor(
    private readonly module: MibModule,
    tables: ReadonlySet<MibTable>,
  ) {
    const named: [string, Oid][] = [[module.identity, module.oid], ...Object.entries(module.nodes)];
    for (const table of tables) named.push([table.name, table.oid], [entryOf(table), [...table.oid, 1]]);
    this.names = new Map(named.map(([name, oid]) => [formatOid(oid), name]));
  }

  imports(): string {
    const { objects, imports, notifications } = this.module;
    const isOurs = ({ convention }: Syntax) => !convention || !Object.values(imports).flat().includes(convention);
    const types = objects
      .map(({ syntax }) => syntax)
      .filter(isOurs)
      .map(baseType);
    const definesConventions = objects.some(({ syntax }) => syntax.convention && isOurs(syntax));
    const ifNotifying = (macro: string) => (notifications ? [macro] : []);
    const all: Record<string, readonly string[]> = {
      ...imports,
      'SNMPv2-SMI': [
        'MODULE-IDENTITY',
        'OBJECT-TYPE',
        ...ifNotifying('NOTIFICATION-TYPE'),
        ...new Set(types.filter((type) => /[a-z]/.test(type))),
      ],
      'SNMPv2-TC': [...(definesConventions ? ['TEXTUAL-CONVENTION'] : []), ...(imports['SNMPv2-TC'] ?? [])],
      'SNMPv2-CONF': ['MODULE-COMPLIANCE', 'OBJECT-GROUP', ...ifNotifying('NOTIFICATION-GROUP')],
    };
    const lines = Object.entries(all).map(([source, names]) => wrap(`${names.join(', ')} FROM ${source}`));
    return `${definition('IMPORTS', ...lines)};`;
  }

  identity(): string {
    const { identity, updated, path } = this.module;
    return definition(
      `${identity} MODULE-IDENTITY`,
      `LAST-UPDATED "${updated}"`,
      'ORGANIZATION "meterkit"',
      'CONTACT-INFO "Generated by meterkit mib."',
      this.description(identity),
      `REVISION "${updated}"`,
      'DESCRIPTION "The objects as they stand."',
      `::= { ${path} }`,
    );
  }

  placement(oid: Oid): string {
    return `::= { ${this.names.get(formatOid(oid.slice(0, -1)))} ${oid.at(-1)} }`;
  }

  convention(name: string, syntax: Syntax): string {
    const hint = this.module.displayHints[name];
    return definition(
      `${name} ::= TEXTUAL-CONVENTION`,
      ...(hint ? [`DISPLAY-HINT "${hint}"`] : []),
      status(false),
      this.description(name),
      `SYNTAX ${refinedType(syntax)}`,
    );
  }

  columnsOf(table: MibTable): MibObject[] {
    return this.module.objects.filter((object) => object.table === table);
  }

  table(table: MibTable): string[] {
    const columns = this.columnsOf(table);
    const entry = entryOf(table);
    const rowType = entry[0].toUpperCase() + entry.slice(1);
    const common = ['MAX-ACCESS not-accessible', status(columns.every(({ deprecated }) => deprecated))];
    const members = columns.map(({ name, syntax }) => `${name} ${syntax.convention ?? baseType(syntax)}`);
    return [
      definition(
        `${table.name} OBJECT-TYPE`,
        `SYNTAX SEQUENCE OF ${rowType}`,
        ...common,
        this.description(table.name),
        this.placement(table.oid),
      ),
      definition(
        `${entry} OBJECT-TYPE`,
        `SYNTAX ${rowType}`,
        ...common,
        `DESCRIPTION "A row of ${table.name}."`,
        wrap(`INDEX { ${table.index.join(', ')} }`),
        this.placement([...table.oid, 1]),
      ),
      `${definition(`${rowType} ::= SEQUENCE {`, members.join(',\n'))}\n}`,
    ];
  }

  object({ name, oid, syntax, access, deprecated, defaultValue }: MibObject): string {
    const defaults = defaultValue === undefined ? [] : [labelOf(syntax.labels ?? {}, defaultValue) ?? defaultValue];
    return definition(
      `${name} OBJECT-TYPE`,
      `SYNTAX ${syntax.convention ?? refinedType(syntax)}`,
      `MAX-ACCESS ${access}`,
      status(deprecated),
      this.description(name),
      ...defaults.map((value) => `DEFVAL { ${value} }`),
      this.placement(oid),
    );
  }

  group({ name, number, objects, deprecated }: ObjectGroup): string {
    return definition(
      `${name} OBJECT-GROUP`,
      wrap(`OBJECTS { ${objects.map((object) => object.name).join(', ')} }`),
      status(deprecated),
      this.description(name),
      `::= { ${this.module.identity}Groups ${number} }`,
    );
  }

  notification({ name, oid, objects }: Notification): string {
    const carried = objects.length > 0 ? [wrap(`OBJECTS { ${objects.map((object) => object.name).join(', ')} }`)] : [];
    return definition(
      `${name} NOTIFICATION-TYPE`,
      ...carried,
      status(false),
      this.description(name),
      this.placement(oid),
    );
  }

  notificationGroup(notifications: readonly Notification[]): string {
    const { identity, groups } = this.module;
    return definition(
      `${identity}NotificationGroup NOTIFICATION-GROUP`,
      wrap(`NOTIFICATIONS { ${notifications.map(({ name }) => name).join(', ')} }`),
      status(false),
      'DESCRIPTION "All the notifications."',
      `::= { ${identity}Groups ${groups.length + 1} }`,
    );
  }

  compliance(): string {
    const { identity, groups, notifications } = this.module;
    const mandatory = groups.filter((group) => group.mandatory).map(({ name }) => name);
    if (notifications) mandatory.push(`${identity}NotificationGroup`);
    return definition(
      `${identity}Compliance MODULE-COMPLIANCE`,
      status(false),
      'DESCRIPTION "What every implementation serves."',
      'MODULE',
      wrap(`MANDATORY-GROUPS { ${mandatory.join(', ')} }`),
      `::= { ${identity}Compliances 1 }`,
    );
  }

  private description(name: string): string {
    return wrap(`DESCRIPTION "${this.module.descriptions[name]}"`);
  }
}
