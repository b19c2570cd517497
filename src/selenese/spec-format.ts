import type { ClassSuite } from '../runner/collect/classes.js';
import { type Group, testBody, type TestDefinition } from '../runner/definition.js';
import { relativePath } from '../support/stack.js';
import { isEmpty } from './model.js';
import { Player } from './player.js';
import { readSuites } from './read/suites.js';

/** A Selenese file's suites, as the runner takes those of classes. */
export function loadSelenese(absolute: string, root: string): ClassSuite[] {
  const file = relativePath(root, absolute);
  return readSuites(absolute, root).map(({ name: className, scripts, isShared }) => {
    const group: Group = { name: className, setUp: [], tearDown: [] };
    const tests = scripts.map((script): TestDefinition => ({
      facts: {
        key: `${className}.${script.name}`,
        file,
        batch: className,
        className,
        name: script.name,
        title: script.name,
        suiteTitle: className,
        tags: [],
        skip: isEmpty(script) ? 'it has no commands' : undefined,
        isolation: isShared ? 'class' : undefined,
      },
      groups: [group],
      runnables: () => ({
        main: [testBody((testInfo) => new Player(testInfo, script).play())],
        tearDown: [],
      }),
    }));
    return { title: className, group, tests };
  });
}
