import { runInThisContext } from 'node:vm';

/** Node's own `require`, which can load ES modules. Inside Jest, `createRequire` gives one that cannot. */
export function nodeRequire(from: string): NodeJS.Require {
  return (runInThisContext('process') as NodeJS.Process).getBuiltinModule('node:module').createRequire(from);
}
