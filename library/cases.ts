// Users' own cases. They get the part of the fixture that later releases will keep.
import { stripVTControlCharacters } from 'node:util';
import * as kit from '../conformance/case';
import type { Fixture as KitFixture } from '../conformance/fixture/fixture';
import type { HasRuleSet } from '../conformance/fixture/handles';
import { expectPrediction, predictFor } from '../conformance/fixture/oracle-flows';
import { Mismatch, Skip } from '../conformance/outcomes';

export type Case = kit.Case;

export interface Fixture extends Pick<KitFixture, 'profile' | 'snmp' | 'note' | 'warn'> {
  readonly meter: Pick<KitFixture['meter'], 'download' | 'run' | 'register' | 'setInactivityTimeout' | 'waitUntilIdle'>;
  readonly wire: Pick<KitFixture['wire'], 'send' | 'sent'>;
  readonly clock: Pick<KitFixture['clock'], 'now' | 'wait'>;
}

type Marks = Pick<kit.CaseDefinition, 'id' | 'title' | 'scope' | 'disturbs' | 'needs' | 'extraSeconds'>;

export interface CaseDefinition extends Marks {
  /** `must`, unless given. */
  readonly level?: kit.CaseDefinition['level'];
  /** Ids from the kit's ledger, or any words of your own. */
  readonly requirements?: readonly string[];
  readonly run: (fixture: Fixture) => Promise<void>;
}

const LEVELS = ['must', 'should', 'info'];

/** A failed assertion of node:assert or of Jest is about the meter, where any other error is about the case. */
function asOutcome(error: unknown): unknown {
  if (typeof error !== 'object' || error === null) return new Error(String(error));
  const { name, message } = error as Error;
  if (name !== 'AssertionError' && !('matcherResult' in error)) return error;
  const [first, ...details] = stripVTControlCharacters(message).trim().split(/\n+/);
  return new Mismatch(first, details);
}

export function defineCase({ level = 'must', requirements = [], run, ...marks }: CaseDefinition): Case {
  // A slip in plain JavaScript must not turn a failure into no verdict at all.
  if (!LEVELS.includes(level)) throw new TypeError(`the level of ${marks.id} must be one of ${LEVELS.join(', ')}`);
  if (typeof marks.title !== 'string') throw new TypeError(`${marks.id} needs a title`);
  if (typeof run !== 'function') throw new TypeError(`${marks.id} needs a function "run"`);
  return kit.defineCase({
    ...marks,
    level,
    requirements,
    async run(fixture) {
      try {
        await run(fixture);
      } catch (error) {
        throw asOutcome(error);
      }
    },
  });
}

/** Ends a case with the verdict `skip`. */
export function skip(reason: string): never {
  throw new Skip(reason);
}

/** The flows must be those that RFC 2722 prescribes for the rule set and all that the case has sent. */
export function expectOracleFlows({ ruleSet }: HasRuleSet, { profile, wire }: Pick<Fixture, 'profile' | 'wire'>) {
  return expectPrediction(ruleSet, predictFor(profile, ruleSet.rules, wire.sent));
}
