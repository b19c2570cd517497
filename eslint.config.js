import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

// Each layer may import only those after it.
const layers = [
  'cli',
  'agent',
  'ui',
  'launch',
  'adapter',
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

// The same inside src/browser, whose own files come before these folders.
const browserLayers = ['actions', 'input', 'waiting', 'steps', 'context', 'network'];

function above(list, layer) {
  return list.slice(0, list.indexOf(layer)).map((name) => `${name}/`);
}

function mayNotImport(folder, ...regexes) {
  const message = `${folder} may import only the layers below it: see docs/architecture.md.`;
  return {
    files: [`${folder}/**/*.ts`],
    rules: { 'no-restricted-imports': ['error', { patterns: regexes.map((regex) => ({ regex, message })) }] },
  };
}

const higherLayers = (layer) => `^(\\.\\./)+(${['index\\.js', ...above(layers, layer)].join('|')})`;
const layerRules = [
  ...layers.map((layer) => mayNotImport(`src/${layer}`, higherLayers(layer))),
  ...browserLayers.map((layer) =>
    mayNotImport(
      `src/browser/${layer}`,
      higherLayers('browser'),
      `^\\.\\./(${['[\\w-]+\\.js', ...above(browserLayers, layer)].join('|')})`,
    ),
  ),
];

const NO_SEQUENCES = {
  // `(0, eval)` is how JavaScript spells an indirect eval.
  selector: 'SequenceExpression:not(ForStatement > *, [expressions.1.name="eval"])',
  message: 'Write each step as a statement.',
};

const OTHER_REALM = {
  selector: 'BinaryExpression[operator="instanceof"][right.name=/^(RegExp|Uint8Array|Error|Date|Promise)$/]',
  message: "Jest's tests have built-in classes of their own. Use types of node:util, or isError.",
};

const FAKED = 'A spec may fake this. Use src/support/real-time.ts, or window.setTimeout in code for a page.';
const TIMERS = ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'setImmediate', 'clearImmediate'];
const realTimeRules = {
  files: ['src/**/*.ts'],
  ignores: ['src/{injected,selenese/page,report/client,ui/client}/**', 'src/support/real-time.ts'],
  rules: {
    'no-restricted-globals': ['error', ...[...TIMERS, 'queueMicrotask'].map((name) => ({ name, message: FAKED }))],
    'no-restricted-syntax': [
      'error',
      NO_SEQUENCES,
      OTHER_REALM,
      ...[
        'MemberExpression[object.name=/^(Date|performance)$/][property.name="now"]',
        'NewExpression[callee.name="Date"][arguments.length=0]',
        'CallExpression[callee.object.name="process"][callee.property.name=/^(nextTick|hrtime|uptime)$/]',
        `MemberExpression[object.name=/^global(This)?$/][property.name=/^(${TIMERS.join('|')})$/]`,
        'ImportDeclaration[source.value=/^(node:)?timers/]',
      ].map((selector) => ({ selector, message: FAKED })),
    ],
  },
};

export default typescript.config(
  { ignores: ['dist', 'reports', 'test/release/stored', '**/.cache', '**/node_modules'] },
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ['test/**', 'bench/**', 'specs/**'], languageOptions: { globals: globals.mocha } },
  { files: ['**/*.jsx'], languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } } },
  // ESLint's own parser does not know decorators.
  {
    files: ['test/{conformance,editors}/specs/*.js', 'test/ui/ui.spec.js'],
    languageOptions: { parser: typescript.parser },
  },
  { files: ['**/*.ts'], extends: [typescript.configs.recommended] },
  {
    files: ['{src,specs,pages,extensions}/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      'no-restricted-syntax': ['error', NO_SEQUENCES],
      '@typescript-eslint/unbound-method': 'off',
      '@typescript-eslint/prefer-promise-reject-errors': ['error', { allowThrowingUnknown: true }],
    },
  },
  ...layerRules,
  realTimeRules,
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
