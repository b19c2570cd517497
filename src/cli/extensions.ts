import { loadPlan } from '../config/load.js';
import { extensionFiles, loadExtensions } from '../extensions/load.js';
import { HOOKS } from '../extensions/run-parts.js';
import { printable } from '../log/printable.js';
import { readUserExtensions } from '../selenese/core/user-extensions.js';
import { relativePath } from '../support/stack.js';
import { columns, defineCommand } from './arguments.js';
import { PLAN_FLAGS } from './plan-flags.js';

export default defineCommand({
  usage: '[options]',
  positionals: 0,
  flags: { config: PLAN_FLAGS.config, job: PLAN_FLAGS.job },
  async run(flags) {
    const { root, extensions, userExtensions } = loadPlan(flags).variants[0].settings;
    const files = extensions.flatMap((entry) => extensionFiles(entry, root));
    for (const file of files) {
      const { locators, commands, pageScripts, appenders, sessionFactory, runParts } = await loadExtensions(
        [file],
        root,
      );
      const counted = (list: unknown[]) => (list.length > 0 ? [String(list.length)] : []);
      show(relativePath(root, file), {
        locators: Object.keys(locators),
        commands: Object.keys(commands),
        'page scripts': counted(pageScripts),
        appenders: counted(appenders),
        'session factory': sessionFactory ? ['yes'] : [],
        hooks: HOOKS.filter((hook) => runParts[0]?.parts[hook]),
        reporters: counted(runParts[0]?.parts.reporters ?? []),
      });
    }
    const legacy = readUserExtensions(userExtensions, root);
    // These run only in a browser, so their text is all there is to go by here.
    for (const { file, source } of legacy) {
      const names = (pattern: RegExp) => [...new Set([...source.matchAll(pattern)].map(([, name]) => name!))];
      show(`${file} (user extension)`, {
        actions: names(/^\s*Selenium\.prototype\.do([A-Z]\w*)\s*=/gm).map(
          (name) => name.charAt(0).toLowerCase() + name.slice(1),
        ),
        accessors: names(/^\s*Selenium\.prototype\.((?:get|is)[A-Z]\w*)\s*=/gm),
        assertions: names(/^\s*Selenium\.prototype\.(assert[A-Z]\w*)\s*=/gm),
        locators: names(/^\s*\w*Bot\.prototype\.locateElementBy(\w+)\s*=/gm).map((name) => name.toLowerCase()),
      });
    }
    if (files.length + legacy.length === 0) console.log('No extension is configured.');
    return 0;
  },
});

function show(heading: string, parts: Record<string, string[]>): void {
  const rows = Object.entries(parts).flatMap(([name, items]): [string, string][] =>
    items.length > 0 ? [[name, items.join(', ')]] : [],
  );
  console.log(printable(rows.length > 0 ? `${heading}\n${columns(rows)}` : heading));
}
