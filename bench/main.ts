// npm run bench [-- [--runs N] [--folder DIR] [SECTION...]]
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Argument, Command } from 'commander';
import { wholeNumber } from '../cli/options';
import { liveSection } from './live';
import { peersSection, workloadsSection } from './peers';
import { readingSection } from './reading';
import { routerSection } from './router';
import { growthSection, rulesSection } from './scaling';
import { servingSection } from './serving';
import type { Setting } from './setting';

const sections: Record<string, (setting: Setting) => Promise<void>> = {
  peers: peersSection,
  workloads: workloadsSection,
  rules: rulesSection,
  growth: growthSection,
  serving: servingSection,
  reading: readingSection,
  live: liveSection,
  router: routerSection,
};

async function bench(chosen: string[], { runs, folder: kept }: { runs: number; folder?: string }): Promise<void> {
  const folder = kept ?? mkdtempSync(join(tmpdir(), 'meterkit-bench-'));
  mkdirSync(folder, { recursive: true });
  if (!kept) process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  process.on('SIGINT', () => process.exit(130));
  console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0].model}; medians of ${runs} runs.`);
  for (const name of chosen.length > 0 ? chosen : Object.keys(sections)) {
    await sections[name]({ folder, runs }).catch((error: Error) => {
      console.error(`\n${name} could not be measured: ${error.message}`);
      process.exitCode = 1;
    });
  }
}

void new Command('npm run bench --')
  .description('Measure meterkit beside other meters. docs/performance.md says what this needs.')
  .addArgument(new Argument('[section...]', 'all, unless some are named').choices(Object.keys(sections)))
  .option('--runs <n>', 'how many runs a median is taken of', wholeNumber(1, 99), 3)
  .option('--folder <path>', 'keep the captures here, for the next time (about 6 GB)')
  .action(bench)
  .parseAsync();
