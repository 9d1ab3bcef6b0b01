// `meterkit/jest`: one Jest test for each case. It takes Jest's globals as it finds them, and so depends on no Jest.
import { effectOf, mendedReason, unmatchedReason } from '../conformance/report/gate';
import type { CaseResult } from '../conformance/report/report';
import { isTrouble } from '../conformance/report/verdicts';
import { headlineOf, troubleLines } from '../conformance/report/wording';
import { Session } from '../conformance/runner/session';
import { printableLines } from '../text/escape';
import { prepare, type SuiteOptions } from './suite-options';

export type { SuiteOptions };

type Test = (name: string, body: () => Promise<void>, timeoutMs?: number) => void;

interface Jest {
  describe(name: string, body: () => void): void;
  test: Test & { concurrent: Test };
  afterAll(body: () => Promise<void>, timeoutMs: number): void;
}

/** The kit limits each case itself, and Jest's clock would also count the wait for a free meter. */
const NO_TIMEOUT = 2 ** 31 - 1;

/** A stack would only lead into the kit. */
function failure(text: string): Error {
  const message = printableLines(text);
  return Object.assign(new Error(message), { stack: message });
}

function remarkOn(result: CaseResult): string {
  return `${headlineOf(result)}\n  ${result.message}\n`;
}

/** Call it at the top of a test file. A test fails just where its case would fail `meterkit conform`. */
export function describeConformance(options: SuiteOptions = {}): void {
  const jest = globalThis as unknown as Jest;
  if (!('describe' in globalThis)) throw new Error("describeConformance needs Jest's globals: call it in a test file");
  const { cases, policy, ...rest } = prepare(options);
  const session = new Session({ ...rest, policy });
  const remarks: string[] = [];

  jest.describe(rest.target.name, () => {
    jest.afterAll(async () => {
      await session.close();
      // Jest cannot skip a test that has begun, nor warn, so what passed only in that sense is told here.
      if (remarks.length > 0) process.stderr.write(printableLines(remarks.join('')));
    }, NO_TIMEOUT);

    for (const testCase of cases) {
      const run = async () => {
        const result = await session.run(testCase);
        const effect = effectOf(result, policy.strict);
        if (effect === 'mended') throw failure(mendedReason(result.id));
        if (effect) throw failure([headlineOf(result), ...troubleLines(result)].join('\n'));
        if (isTrouble(result) || result.verdict === 'skip') remarks.push(remarkOn(result));
      };
      jest.test.concurrent(testCase.id, run, NO_TIMEOUT);
    }
    for (const pattern of policy.unmatched) {
      jest.test(`known failure ${pattern}`, () => Promise.reject(failure(unmatchedReason(pattern))));
    }
  });
}
