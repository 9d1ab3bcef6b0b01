// Installs meterkit as its users do, from a tarball and from a git URL, on a PATH with no compiler, and uses each.
const assert = require('node:assert/strict');
const { execFile, execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { delimiter, join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { promisify } = require('node:util');

const root = join(__dirname, '..');
const tools = join(root, 'node_modules');
const scratch = fs.mkdtempSync(join(tmpdir(), 'meterkit-package-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));

/** A folder that holds only these programs. */
function pathWith(...programs) {
  const folder = join(scratch, 'bin');
  fs.mkdirSync(folder);
  for (const program of programs) {
    const places = process.env.PATH.split(delimiter).map((place) => join(place, program));
    fs.symlinkSync(places.find(fs.existsSync), join(folder, program));
  }
  return folder;
}

// The last three are for git's own scripts.
const env = { ...process.env, PATH: pathWith('node', 'npm', 'git', 'sh', 'sed', 'basename', 'uname') };

async function useFrom(name, spec) {
  const cwd = join(scratch, name);
  const run = (program, ...args) => promisify(execFile)(program, args, { cwd, env });
  fs.cpSync(join(root, 'testing', 'user-project'), cwd, { recursive: true });
  fs.copyFileSync(join(root, 'examples', 'own-cases.mjs'), join(cwd, 'own-cases.mjs'));
  fs.writeFileSync(join(cwd, 'package.json'), '{ "private": true }');

  await run('npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', spec);
  assert(!fs.existsSync(join(cwd, 'node_modules', 'pcap', 'build', 'Release')), 'the install found a compiler');

  const cases = ['--cases', 'own-cases.mjs', '--run', 'site', '--run', 'matching/reply-joins-its-flow'];
  const conform = await run(join(cwd, 'node_modules', '.bin', 'meterkit'), 'conform', ...cases, '--html', 'r.html');
  assert.match(conform.stdout, /^3 cases in .*: 3 pass$/m);

  // Compiling checks the types, those within the package too. What comes out is an ES module.
  const types = ['--types', 'node', '--typeRoots', join(tools, '@types'), '--lib', 'es2022', '--target', 'es2022'];
  await run('node', join(tools, 'typescript/bin/tsc'), '--strict', '--module', 'nodenext', ...types, 'program.mts');
  assert.equal((await run('node', 'program.mjs')).stdout, '198.18.0.1 3\npass\n');

  const jest = await run('node', join(tools, 'jest/bin/jest.js'), '--json', '--no-watchman');
  assert.equal(JSON.parse(jest.stdout).numPassedTests, 2);
  console.log(`from ${name}: the command, the types, an ES module and a Jest project work`);
}

async function useTarball() {
  const pack = ['pack', '--json', '--pack-destination', scratch];
  const [{ filename, files }] = JSON.parse(execFileSync('npm', pack, { cwd: root }));
  const stray = files.filter(({ path }) =>
    /\.test\.|\.fixture\.|tsbuildinfo|^dist\/(bench|proof|testing)\//.test(path),
  );
  assert.deepEqual(stray, []);
  await useFrom('a tarball', join(scratch, filename));
}

/** From a repository of its own, so that the working tree is checked whether or not it is committed. */
async function useGit() {
  const repository = join(scratch, 'repository');
  const unwanted = ['.git', 'node_modules', 'dist'].map((name) => join(root, name));
  fs.cpSync(root, repository, { recursive: true, filter: (path) => !unwanted.includes(path) });
  const identity = ['-c', 'user.name=meterkit', '-c', 'user.email=meterkit@example.com', '-c', 'commit.gpgSign=false'];
  for (const step of ['init -q', 'add -A', 'commit -q -m Check']) {
    execFileSync('git', [...identity, ...step.split(' ')], { cwd: repository });
  }
  await useFrom('git', `git+${pathToFileURL(repository).href}`);
}

Promise.allSettled([useGit(), useTarball()]).then((endings) => {
  for (const { reason } of endings.filter(({ status }) => status === 'rejected')) {
    console.error(reason.message, reason.stdout ?? '');
    process.exitCode = 1;
  }
});
