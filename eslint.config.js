import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

// Each layer may import only those after it.
const layers = [
  'cli',
  'site',
  'authoring',
  'selenese',
  'visual',
  'rest',
  'runner',
  'report',
  'pages',
  'expect',
  'browser',
  'injected',
  'channel',
  'session',
  'extensions',
  'config',
  'log',
  'support',
];

const layerRules = layers.map((layer, index) => ({
  files: [`src/${layer}/**/*.ts`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${['index\\.js', ...layers.slice(0, index).map((name) => `${name}/`)].join('|')})`,
            message: `src/${layer} may import only the layers below it: see docs/architecture.md.`,
          },
        ],
      },
    ],
  },
}));

export default typescript.config(
  { ignores: ['dist', 'reports', 'test/release/stored', '**/.cache', '**/node_modules'] },
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ['test/**', 'bench/**', 'specs/**'], languageOptions: { globals: globals.mocha } },
  { files: ['**/*.jsx'], languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } } },
  // ESLint's own parser does not know decorators.
  { files: ['test/conformance/specs/*.js'], languageOptions: { parser: typescript.parser } },
  { files: ['**/*.ts'], extends: [typescript.configs.recommended] },
  {
    files: ['{src,specs,pages,extensions}/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/unbound-method': 'off',
      '@typescript-eslint/prefer-promise-reject-errors': ['error', { allowThrowingUnknown: true }],
    },
  },
  ...layerRules,
  {
    files: ['src/qooxdoo/*.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^\\.\\./(?!index\\.js$)', message: 'Use the public API.' }] },
      ],
    },
  },
);
