import type { ClassSuite } from './classes.js';

/** A kind of spec file other than a module. */
export interface SpecFormat {
  accepts(file: string): boolean;
  load(file: string, root: string): Promise<ClassSuite[]>;
}

/** Stands for a module's exports. */
export class LoadedSuites {
  constructor(readonly suites: ClassSuite[]) {}
}

const formats: SpecFormat[] = [];

export function registerSpecFormat(format: SpecFormat): void {
  formats.push(format);
}

export async function loadByFormat(file: string, root: string): Promise<LoadedSuites | undefined> {
  const format = formats.find((each) => each.accepts(file));
  return format && new LoadedSuites(await format.load(file, root));
}
