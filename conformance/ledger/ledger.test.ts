import { meterMib } from '../../mib/meter-mib';
import { areaOf } from '../case';
import { suite } from '../cases/suite';
import { findRequirement, ledger } from './ledger';
import { subjectOf } from './requirement';

const STRENGTH = { info: 0, should: 1, must: 2 };
const idsOf = (items) => items.map(({ id }) => id);
const repeated = (values) => values.filter((value, i) => values.indexOf(value) !== i);
const casesOf = ({ id }) => suite.filter(({ requirements }) => requirements.includes(id));

describe('a requirement', () => {
  test('has an id of its own, as subject.statement', () => {
    expect(repeated(idsOf(ledger))).toEqual([]);
    expect(idsOf(ledger).filter((id) => !/^[A-Za-z][A-Za-z\d-]*\.[a-z\d]+(-[a-z\d]+)*$/.test(id))).toEqual([]);
  });

  test('names its section, and is a sentence', () => {
    const isWhole = ({ source, section, text, unseen = '.' }) =>
      /^RFC \d{4}$/.test(source) && /^\d+(\.\d+)*$/.test(section) && text.endsWith('.') && unseen.endsWith('.');
    expect(idsOf(ledger.filter((requirement) => !isWhole(requirement)))).toEqual([]);
  });

  test('has either a case or the reason why it has none', () => {
    expect(idsOf(ledger.filter((each) => casesOf(each).length > 0 === (each.unseen !== undefined)))).toEqual([]);
  });

  test('has a case that is as strict as it is', () => {
    const isHeld = (each) => casesOf(each).some(({ level }) => STRENGTH[level] >= STRENGTH[each.level]);
    expect(idsOf(ledger.filter((each) => !each.unseen && !isHeld(each)))).toEqual([]);
  });

  test('goes beyond syntax and access, for every object that can be read', () => {
    const described = ledger.filter(({ id }) => !/\.(syntax|access)$/.test(id)).map(subjectOf);
    const readable = Object.values(meterMib).filter(({ access }) => access !== 'not-accessible');
    // These two are only kept, which the requirements on their rows say.
    const owners = ['flowReaderOwner', 'flowManagerOwner'];
    expect(readable.map(({ name }) => name).filter((name) => !described.includes(name))).toEqual(owners);
  });
});

describe('a case', () => {
  const written = suite.filter(({ id }) => !['objects', 'random'].includes(areaOf(id)));

  test('has an id and a title of its own', () => {
    expect(repeated(idsOf(suite).map((id) => id.toLowerCase()))).toEqual([]);
    expect(repeated(suite.map(({ title }) => title))).toEqual([]);
    expect(idsOf(written).filter((id) => !/^[a-z\d-]+\/[a-z\d]+(-[a-z\d]+)*$/.test(id))).toEqual([]);
  });

  test('cites requirements that are in the ledger', () => {
    const isCited = ({ requirements }) => requirements.length > 0 && requirements.every(findRequirement);
    expect(idsOf(suite.filter((each) => !isCited(each)))).toEqual([]);
  });

  test('is no stricter than the requirement that its failure cites', () => {
    const stricter = suite.filter(
      ({ level, requirements: [first] }) => STRENGTH[level] > STRENGTH[findRequirement(first).level],
    );
    expect(idsOf(stricter)).toEqual([]);
  });

  test('is one of at least 150 written ones, with several in every area', () => {
    const areas = `snmp rule-sets tasks opcodes attributes matching counts time-filter packages columns readers recovery
      standby flood sampling managers`.split(/\s+/);
    expect(written.length).toBeGreaterThanOrEqual(150);
    expect(areas.filter((area) => written.filter(({ id }) => areaOf(id) === area).length < 5)).toEqual([]);
  });
});
