// A user's test file, which scripts/check-package.js runs in a Jest with no configuration.
const { defineCase, mib } = require('meterkit');
const { describeConformance } = require('meterkit/jest');

const floodMark = defineCase({
  id: 'site/flood-mark',
  title: 'The flood mark starts at 95',
  async run({ snmp }) {
    expect(await snmp.get(mib.flowFloodMark)).toBe(95);
  },
});

describeConformance({
  cases: [floodMark],
  run: ['site', 'matching/reply-joins-its-flow'],
});
