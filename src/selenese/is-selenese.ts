import path from 'node:path';
import { TASK_FILE } from '../config/tasks.js';

/** Any spec file that is no script. */
export function isSelenese(file: string): boolean {
  return !/\.[cm]?[jt]sx?$/.test(file) && !path.basename(file).startsWith(TASK_FILE);
}
