// Makes a fresh clone ready to run: installs the locked dependencies if they or Node have changed, then builds.
const { spawnSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const { chmodSync, existsSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');

const root = join(__dirname, '..');
const stamp = join(root, 'node_modules', '.installed-lock');

/** Standard output belongs to the job that follows, so the tools write to standard error. */
function runNode(script, ...args) {
  const { status } = spawnSync(process.execPath, [script, ...args], { cwd: root, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(2);
}

const lock = createHash('sha256')
  .update(readFileSync(join(root, 'package-lock.json')))
  .update(process.versions.modules) // the pcap addon is built for one version of Node
  .digest('hex');
if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== lock) {
  console.error('Installing dependencies');
  runNode(process.env.npm_execpath, 'ci', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error');
  writeFileSync(stamp, lock);
}
for (const project of ['.', 'analysis/browser']) {
  runNode(join(root, 'node_modules', 'typescript', 'bin', 'tsc'), '--project', project);
}
chmodSync(join(root, 'dist', 'cli', 'main.js'), 0o755);
