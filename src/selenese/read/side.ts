import { findNodeAtLocation, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { messageOf, SetupError } from '../../support/errors.js';
import { unknownName } from '../../support/nearest.js';
import { relativePath } from '../../support/stack.js';
import { flowWord, linkFlow, placeOf } from '../flow.js';
import { LIMITS, type Row, type Script, type Suite } from '../model.js';
import { broken, stem } from './tables.js';

interface SideCommand {
  command?: unknown;
  target?: unknown;
  value?: unknown;
  targets?: unknown[];
  skip?: boolean;
  opensWindow?: boolean;
  windowHandleName?: string;
  windowTimeout?: number;
}

interface SideProject {
  url?: string;
  tests: { id?: string; name?: string; commands?: (SideCommand | null)[] }[];
  suites?: { name?: string; persistSession?: boolean; tests?: (string | { id?: string })[] }[];
}

const asCell = (value: unknown) =>
  typeof value === 'string' ? value : value === undefined || value === null ? '' : JSON.stringify(value);

export function readSide(text: string, file: string, root: string): Suite[] {
  const name = relativePath(root, file);
  const lineAt = lineFinder(text);
  const project = parse(text, name, lineAt);
  const tree = parseTree(text)!;
  const scripts = project.tests.map((test, index): Script => {
    const nodes = findNodeAtLocation(tree, ['tests', index, 'commands'])?.children ?? [];
    const rows = (test.commands ?? []).flatMap((each, at): Row[] => {
      const [command, target, value] = [asCell(each?.command).trim(), asCell(each?.target), asCell(each?.value)];
      if (!each || command === '' || command.startsWith('//') || each.skip) return [];
      const fallbacks = (Array.isArray(each.targets) ? each.targets : [])
        .map((other) => asCell([other].flat()[0]))
        .filter((other) => other && other !== target);
      const opensWindow =
        each.opensWindow && each.windowHandleName
          ? { variable: each.windowHandleName, timeout: each.windowTimeout ?? 0 }
          : undefined;
      return [
        { command, target, value, file, line: lineAt(nodes[at]?.offset ?? 0), step: at + 1, fallbacks, opensWindow },
      ];
    });
    return {
      name: asCell(test.name) || `test ${index + 1}`,
      dialect: 'ide',
      file,
      rows,
      baseUrl: asCell(project.url) || undefined,
    };
  });
  const checked = new Set<Script>();
  for (const script of scripts) {
    try {
      if (script.rows.length === 0) throw new Error(`${name}: the test "${script.name}" has no commands.`);
      check(script, scripts, [], checked, root);
    } catch (error) {
      script.problem = messageOf(error);
    }
  }

  const suites = (project.suites ?? []).map((suite): Suite => {
    const members = (suite.tests ?? []).map((member) => {
      const id = typeof member === 'string' ? member : member?.id;
      return (
        scripts[project.tests.findIndex((test) => test.id === id)] ??
        broken(
          String(id),
          file,
          `${name}: the suite "${suite.name}" names the test ${id}, which is not in the project.`,
        )
      );
    });
    return { name: asCell(suite.name) || stem(file), scripts: members, isShared: suite.persistSession === true };
  });
  const loose = scripts.filter((script) => !suites.some((suite) => suite.scripts.includes(script)));
  if (scripts.length === 0) loose.push(broken(stem(file), file, `${name} has no tests.`));
  return [...suites, { name: stem(file), scripts: loose, isShared: false }].filter((suite) => suite.scripts.length > 0);
}

function parse(text: string, name: string, lineAt: (offset: number) => number): SideProject {
  let project: Partial<SideProject> | null;
  try {
    project = JSON.parse(text) as typeof project;
  } catch {
    const errors: ParseError[] = [];
    if (!/[[{]{500}/.test(text)) parseTree(text, errors, { disallowComments: true });
    throw new SetupError(
      `${name}${errors[0] ? `:${lineAt(errors[0].offset)}` : ''} is not valid JSON${errors[0] ? ` (${printParseErrorCode(errors[0].error)})` : ''}.`,
    );
  }
  const isListOf = (list: unknown, key: string) =>
    Array.isArray(list) && list.every((each: Record<string, unknown> | null) => each && Array.isArray(each[key] ?? []));
  if (!isListOf(project?.tests, 'commands') || !isListOf(project?.suites ?? [], 'tests') || /[[{]{500}/.test(text)) {
    throw new SetupError(`${name} is not a Selenium IDE project: it needs a list of "tests", each with "commands".`);
  }
  return project as SideProject;
}

function check(script: Script, all: Script[], trail: Script[], checked: Set<Script>, root: string): void {
  if (checked.has(script)) return;
  if (script.rows.length > LIMITS.rows)
    throw new Error(`The test "${script.name}" has more than ${LIMITS.rows} commands.`);
  linkFlow(script.rows, root);
  const path = [...trail, script];
  for (const row of script.rows.filter((each) => flowWord(each) === 'call')) {
    const fault = (cause: string) => new Error(`${placeOf(row, root)}: ${cause}`);
    row.callee = all.find(({ name }) => name === row.target);
    if (!row.callee)
      throw fault(
        unknownName(
          'test',
          row.target,
          all.map(({ name }) => name),
        ),
      );
    if (path.includes(row.callee))
      throw fault(`the tests run each other: ${[...path, row.callee].map(({ name }) => name).join(' → ')}.`);
    if (path.length > LIMITS.includeDepth) throw fault(`tests are nested more than ${LIMITS.includeDepth} deep.`);
    check(row.callee, all, path, checked, root);
  }
  checked.add(script);
}

function lineFinder(text: string): (offset: number) => number {
  let [line, counted] = [1, 0];
  // Commands are asked for in the order of the file.
  return (offset) => {
    for (; counted < offset; counted++) if (text[counted] === '\n') line++;
    return line;
  };
}
