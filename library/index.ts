// `meterkit`: running the suite, and writing cases of one's own.
export { type Case, type CaseDefinition, defineCase, expectOracleFlows, type Fixture, skip } from './cases';
export { type ConformanceOptions, runConformance } from './run';
export type { SuiteOptions } from './suite-options';
export { expectEqual, expectRefused, expectThat } from '../conformance/fixture/expect';
export { type ExpectedFlow, expectFlows } from '../conformance/fixture/expect-flows';
export type { CaseResult, Report } from '../conformance/report/report';
export type { Verdict } from '../conformance/report/verdicts';
export { assign } from '../manager/snmp/binding';
export { meterMib as mib } from '../mib/meter-mib';
