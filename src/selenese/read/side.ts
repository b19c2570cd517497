import { Script as Program } from 'node:vm';
import { SetupError } from '../../support/errors.js';
import { unknownName } from '../../support/nearest.js';
import { relativePath } from '../../support/stack.js';
import { withFlow } from '../flow.js';
import { LIMITS, type Row, type Script, type Suite } from '../model.js';
import { mapScript } from '../scripts.js';
import { asCell, type JsonFile } from './json.js';
import { broken, disabledNote, link, stem, withNotes } from './scripts.js';

const TAKES_SCRIPT = /^(execute(Async)?Script|runScript|if|elseIf|while|repeatIf|storeJson)$/;
// More would take long to compare with a misspelt one, and nobody would read the list.
const MOST_NAMES = 200;

interface SideCommand {
  comment?: unknown;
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

export function readSide({ value, linesOf }: JsonFile, file: string, root: string): Suite[] {
  const name = relativePath(root, file);
  const project = checkedProject(value, name);
  const scripts = project.tests.map((test, index): Script => {
    const lines = linesOf(['tests', index, 'commands']);
    const items = (test.commands ?? []).flatMap((each, at) =>
      itemsOf(each ?? {}, { file, line: lines[at] ?? 1, step: at + 1 }),
    );
    const { rows, notes } = withNotes(items);
    const baseUrl = asCell(project.url) || undefined;
    return {
      name: asCell(test.name) || `test ${index + 1}`,
      dialect: 'ide',
      file,
      rows: withFlow(rows, 'ide'),
      notes,
      baseUrl,
    };
  });
  if (scripts.every(({ rows }) => rows.length === 0)) throw new SetupError(`${name} has no commands.`);
  linkAll(scripts, root);

  const byId = new Map(project.tests.map(({ id }, at) => [id, scripts[at]!] as const).reverse());
  const suites = (project.suites ?? []).map((suite): Suite => {
    const members = (suite.tests ?? []).map((member) => {
      const id = typeof member === 'string' ? member : member?.id;
      const problem = `${name}: the suite "${suite.name}" names the test ${id}, which is not in the project.`;
      return byId.get(id) ?? broken(String(id), file, problem);
    });
    return { name: asCell(suite.name) || stem(file), scripts: members, isShared: suite.persistSession === true };
  });
  const placed = new Set(suites.flatMap((suite) => suite.scripts));
  const loose = { name: stem(file), scripts: scripts.filter((script) => !placed.has(script)), isShared: false };
  return [...suites, loose].filter((suite) => suite.scripts.length > 0);
}

function checkedProject(value: unknown, name: string): SideProject {
  const project = value as Partial<SideProject> | null;
  const isListOf = (list: unknown, key: string) =>
    Array.isArray(list) && list.every((each: Record<string, unknown> | null) => each && Array.isArray(each[key] ?? []));
  if (isListOf(project?.tests, 'commands') && isListOf(project?.suites ?? [], 'tests')) return project as SideProject;
  throw new SetupError(`${name} is not a Selenium IDE project: it needs a list of "tests", each with "commands".`);
}

function itemsOf(each: SideCommand, place: Pick<Row, 'file' | 'line' | 'step'>): (Row | string)[] {
  const [comment, command, target, value] = [
    asCell(each.comment),
    asCell(each.command).trim(),
    asCell(each.target),
    asCell(each.value),
  ];
  if (command === '' || command === '//') return [comment, [target, value].filter(Boolean).join(' ')];
  if (command.startsWith('//') || each.skip)
    return [comment, disabledNote(command.replace(/^\/\//, ''), target, value)];
  const fallbacks = (Array.isArray(each.targets) ? each.targets : [])
    .map((other) => asCell([other].flat()[0]))
    .filter((other) => other && other !== target);
  const { opensWindow, windowHandleName: variable, windowTimeout: timeout = 0 } = each;
  const cells = { target: TAKES_SCRIPT.test(command) ? scriptOf(target) : textOf(target), value: textOf(value) };
  return [
    comment,
    {
      command,
      ...cells,
      ...place,
      fallbacks,
      opensWindow: opensWindow && variable ? { variable, timeout } : undefined,
    },
  ];
}

/** Selenium IDE saves a line break as `\n`. A Windows path has none. */
function textOf(cell: string): string {
  return /^([A-Za-z]:|\\)\\/.test(cell) ? cell : cell.replaceAll('\\n', '\n');
}

/** Inside quotes, `\n` means a line break as it stands. */
function scriptOf(cell: string): string {
  if (!cell.includes('\\n')) return cell;
  const whole = cell.replaceAll('\\n', '\n');
  try {
    // It is compiled, and never run.
    new Program(`(async function () {${whole.replace(/\$\{[^{}]*\}/g, 'value')}\n})`);
    return whole;
  } catch {
    return mapScript(cell, (code) => code.replaceAll('\\n', '\n'));
  }
}

function linkAll(scripts: Script[], root: string): void {
  const byName = new Map(scripts.map((script) => [script.name, script] as const).reverse());
  const linked = new Set<Script>();
  const visit = (script: Script, trail: Script[]): void => {
    if (linked.has(script)) return;
    const path = [...trail, script];
    link(script, root, (target) => {
      const callee = byName.get(target);
      if (!callee)
        throw new Error(
          byName.size > MOST_NAMES ? `Unknown test "${target}".` : unknownName('test', target, byName.keys()),
        );
      if (linked.has(callee)) return callee;
      if (path.includes(callee))
        throw new Error(`the tests run each other: ${[...path, callee].map(({ name }) => name).join(' → ')}.`);
      if (path.length > LIMITS.includeDepth) throw new Error(`tests are nested more than ${LIMITS.includeDepth} deep.`);
      visit(callee, path);
      return callee;
    });
    linked.add(script);
  };
  for (const script of scripts) visit(script, []);
}
