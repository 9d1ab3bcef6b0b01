import type { MibObject } from '../../mib/define';
import { type Case, defineCase } from '../case';
import { expectValue } from '../fixture/expect';
import { NotApplicable } from '../outcomes';

interface Default {
  readonly id: string;
  readonly title: string;
  readonly requirement: string;
  /** A scalar, or a column of the interface table. */
  readonly object: MibObject<'Integer32'>;
  readonly value: number;
}

/** A DEFVAL is only a should: an agent may choose another value (RFC 2578 section 7.9). */
export function defineDefaultCase({ id, title, requirement, object, value }: Default): Case {
  return defineCase({
    id,
    title,
    level: 'should',
    scope: 'control',
    requirements: [requirement],
    async run({ snmp, profile, startedByKit }) {
      if (!startedByKit) throw new NotApplicable('a manager may have changed the setting since the meter started');

      await expectValue(snmp, object, object.table ? profile.interface : 0, value, 'in a meter that has just started');
    },
  });
}
