import tseslint from 'typescript-eslint';

/** Each folder of src/ with those that it must not import: imports run one way. */
const LAYERS = [
  'types',
  'platform',
  'storage',
  'memory',
  'columns',
  'sql',
  'lookups',
  'plan',
  'steps',
  'spark',
  'exec',
  'formats',
  'tables',
  'config',
  'api',
  'cli',
];
const forbidden = (layer) => [...LAYERS.slice(LAYERS.indexOf(layer) + 1), ...(layer === 'exec' ? ['steps'] : [])];

export default tseslint.config(
  { ignores: ['**/build/', '**/dist/', '**/.venv/', 'bench/data/'] },
  tseslint.configs.recommended,
  {
    files: ['src/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  ...LAYERS.slice(0, -1).map((layer) => ({
    files: [`src/${layer}/**/*.ts`],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex: `^(\\.\\./)+(${forbidden(layer).join('|')})/` }] }],
    },
  })),
);
