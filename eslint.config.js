const js = require('@eslint/js');
const globals = require('globals');
const typescript = require('typescript-eslint');

/** What each folder may import. The kit's side never sees meter/: it knows a meter only through SNMP. */
const mayImport = {
  text: [],
  mib: [],
  meter: ['mib', 'text'],
  manager: ['mib', 'text'],
  'traffic-gen': ['mib', 'text'],
  conformance: ['manager', 'traffic-gen', 'mib', 'text'],
  analysis: ['manager', 'mib', 'text'],
};
const folders = [...Object.keys(mayImport), 'cli', 'library', 'bench', 'proof'];
const tests = ['**/*.test.ts', '**/*.fixture.ts', 'testing/**'];

function importsOneWay(folder, allowed) {
  const barred = folders.filter((other) => other !== folder && !allowed.includes(other));
  const pattern = {
    regex: `^(\\.\\./)+(${barred.join('|')})/`,
    message: 'Imports run one way: see docs/architecture.md.',
  };
  return { 'no-restricted-imports': ['error', { patterns: [pattern] }] };
}

module.exports = typescript.config(
  { ignores: ['dist', 'coverage', 'meterkit-report', 'testing/user-project'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['**/*.ts'],
    ignores: tests,
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: {
      parserOptions: { projectService: true, tsconfigRootDir: __dirname },
    },
  },
  {
    files: tests,
    extends: [typescript.configs.recommended],
    languageOptions: { globals: globals.jest },
  },
  Object.entries(mayImport).map(([folder, allowed]) => ({
    files: [`${folder}/**/*.ts`],
    rules: importsOneWay(folder, allowed),
  })),
  // The meter's const enums name offsets and sizes, which the compiler then inlines on the packet's path.
  {
    files: ['meter/**/*.ts'],
    rules: {
      '@typescript-eslint/no-unsafe-enum-comparison': 'off',
      '@typescript-eslint/no-duplicate-enum-values': 'off',
    },
  },
  // The meter's own tests may write their rules as text and build their frames.
  {
    files: ['meter/**/*.test.ts', 'meter/**/*.fixture.ts'],
    rules: importsOneWay('meter', [...mayImport.meter, 'manager', 'traffic-gen']),
  },
  // The manager's tests send traffic to the meters that they start.
  {
    files: ['manager/**/*.test.ts', 'manager/**/*.fixture.ts'],
    rules: importsOneWay('manager', [...mayImport.manager, 'traffic-gen']),
  },
);
