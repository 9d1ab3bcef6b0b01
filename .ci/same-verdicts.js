// Fails unless the JSON reports that it is given have the same cases with the same verdicts.
const { readFileSync } = require('node:fs');

const reports = process.argv.slice(2).map((path) => {
  const { cases } = JSON.parse(readFileSync(path, 'utf8'));
  return { path, verdicts: new Map(cases.map(({ id, verdict }) => [id, verdict])) };
});
const ids = new Set(reports.flatMap(({ verdicts }) => [...verdicts.keys()]));
const differing = [...ids].filter((id) => new Set(reports.map(({ verdicts }) => verdicts.get(id))).size > 1);

for (const id of differing) {
  console.log(
    `${id}: ${reports.map(({ path, verdicts }) => `${verdicts.get(id) ?? 'missing'} in ${path}`).join(', ')}`,
  );
}
console.log(`${ids.size - differing.length} of ${ids.size} cases have the same verdict in ${reports.length} reports`);
process.exitCode = differing.length > 0 || ids.size === 0 ? 1 : 0;
