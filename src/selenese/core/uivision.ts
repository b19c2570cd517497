// The commands and variables of UI.Vision that Core lacks. Names that begin with "!" are its own.
import { escapeRegex } from '../../support/regex.js';
import { Mismatch } from '../model.js';
import { matchesPattern } from '../patterns.js';
import { mapScript } from '../scripts.js';
import { substitute, valueAt } from '../variables.js';
import { awaitWindow, RECORDER_METHODS } from './katalon.js';
import type { NodeMethod } from './node-methods.js';
import type { CoreSession } from './session.js';
import { open } from './windows.js';

const REFUSALS: [RegExp, string][] = [
  [/^(X[A-Z]|captureDesktop|bring\w+ground)/i, 'it works the desktop, not the page'],
  [/^(visual|vision|OCR|storeImage|ai[A-Z])/i, 'it looks at images of the screen'],
  [/^prompt$/i, 'it asks a person'],
  [/^(onError|onDownload|saveItem|setProxy|localStorageExport)$/i, "it steers UI.Vision's own player"],
];
const VARIABLE = /\$\{((?!KEY_|env\.)[^{}]+)\}/g;

export const START_VARIABLES = {
  '!LOOP': 1,
  '!STATUSOK': true,
  '!LASTCOMMANDOK': true,
  '!CSVREADLINENUMBER': 1,
  '!CSVREADSTATUS': 'OK',
};

export function whyNotInBrowser(command: string): string | undefined {
  return REFUSALS.find(([names]) => names.test(command))?.[1];
}

/** Unlike a table, a macro fails on a variable that it has not stored. In a script, one is a value, except inside quotes. */
export async function expandInMacro(session: CoreSession, cell: string, isScript: boolean): Promise<string> {
  if (cell.includes('${!URL}')) session.variables['!URL'] = await session.link.runFunction('return location.href');
  const { variables } = session;
  // The inner one of ${list[${at}]} first.
  const flat = cell.replace(/(?<=\$\{[^{}]*\[)\$\{[^{}]+\}/g, (inner) => substitute(inner, variables));
  const valueOf = (name: string) => {
    const value = valueAt(variables, name);
    if (value === undefined)
      throw new Error(`the variable "${name}" is not ${name.startsWith('!') ? 'supported' : 'defined'}`);
    return value;
  };
  for (const [, name] of flat.matchAll(VARIABLE)) valueOf(name!);
  const asText = (text: string) => substitute(text, variables);
  if (!isScript) return asText(flat);
  return mapScript(flat, (code) => code.replace(VARIABLE, (_, name: string) => JSON.stringify(valueOf(name))), asText);
}

export function ignoresErrors({ variables }: CoreSession): boolean {
  return String(variables['!ERRORIGNORE']).toLowerCase() === 'true';
}

const compare: NodeMethod = ({ variables }, name, wanted) => {
  const found = substitute(`\${${name}}`, variables);
  if (!Object.hasOwn(variables, name)) throw new Error(`the variable "${name}" is not defined`);
  if (!matchesPattern(wanted, found))
    throw new Mismatch(`wanted ${JSON.stringify(wanted)}\nfound  ${JSON.stringify(found)}`);
};

/** `regex=…@2,1` is the first group of the second match. Otherwise it is text, in which `*` stands for anything. */
async function matchesInSource({ link }: CoreSession, target: string): Promise<{ count: number; text?: string }> {
  const [, pattern = '', nth = '1', group = '0'] = /^(.*?)(?:@(\d+)(?:,(\d+))?)?$/s.exec(target)!;
  const [, source, flags = ''] = /^regex=\/(.*)\/([gimsu]*)$/s.exec(pattern) ?? /^regex=(.*)$/s.exec(pattern) ?? [];
  const glob = pattern.split('*').map(escapeRegex).join('.*?');
  const html = (await link.runFunction('return document.documentElement.outerHTML')) as string;
  const matches = [...html.matchAll(new RegExp(source ?? glob, `${flags.replace('g', '')}g`))];
  return { count: matches.length, text: matches[Number(nth) - 1]?.[Number(group)] };
}

export const UIVISION_METHODS: Record<string, NodeMethod> = {
  doStore(session, value, name) {
    const { variables, waits, link } = session;
    if (name === '!TIMEOUT_WAIT') waits.elementMs = 1000 * Number(value);
    if (name === '!TIMEOUT_PAGELOAD' && Number(value) > 0) link.state.timeout = 1000 * Number(value);
    if (name === '!CSVLINE') variables[name] = [...((variables[name] as string[] | undefined) ?? []), value];
    else variables[name] = /^!(STATUSOK|ERRORIGNORE)$/.test(name) ? value.toLowerCase() === 'true' : value;
  },
  async doExecuteScript(session, script, variable) {
    const result = await session.link.runFunction(script);
    if (variable !== '') session.variables[variable] = result;
  },
  doAssert: compare,
  doVerify: compare,
  doThrowError(_, message) {
    throw new Error(message);
  },
  doSetWindowSize({ link }, size) {
    const [, width, height] = /^(\d+)\s*[x@]\s*(\d+)$/.exec(size.trim()) ?? [];
    if (!width) throw new Error('a size is written as 1280x800');
    return link.tab.resize(Number(width), Number(height));
  },
  /** `tab=1` is the one after that in which the macro began. */
  async doSelectWindow(session, id, url) {
    const { link } = session;
    const { context } = link.userContext;
    const tab = /^tab=(.*)$/i.exec(id)?.[1]?.toLowerCase();
    if (tab === undefined) return RECORDER_METHODS.doSelectWindow!(session, id, url);
    if (tab === 'open') [link.tab, link.frames] = [await context.newTab(), []];
    if (tab === 'open') return open(link, url);
    const closing = (await context.tabs()).filter((each) =>
      each === link.tab ? tab === 'close' : tab === 'closeallother',
    );
    for (const each of closing) await each.close();
    if (tab === 'closeallother') return;
    return awaitWindow(session, id, async () => (await context.tabs()).at(tab === 'close' ? -1 : Number(tab)));
  },
  async doSourceSearch(session, target, variable) {
    const { count } = await matchesInSource(session, target);
    session.variables[variable] = count;
  },
  async doSourceExtract(session, target, variable) {
    const { text = '#nomatchfound' } = await matchesInSource(session, target);
    session.variables[variable] = text;
  },

  doCsvRead({ data, variables }, file) {
    const lines = data.lines(file);
    const line = lines[Number(variables['!CSVREADLINENUMBER']) - 1];
    Object.assign(variables, { '!CSVREADMAXROW': lines.length, '!CSVREADSTATUS': line ? 'OK' : 'END_OF_FILE' });
    if (!line) throw new Error(`${file} has no further line`);
    line.forEach((cell, at) => (variables[`!COL${at + 1}`] = cell));
  },
  doCsvReadArray({ data, variables }, file, variable) {
    Object.assign(variables, { [variable]: data.lines(file), '!CSVREADMAXROW': data.lines(file).length });
  },
  doCsvSave({ data, variables }, file) {
    data.lines(file, true).push((variables['!CSVLINE'] as string[] | undefined) ?? []);
    variables['!CSVLINE'] = [];
  },
  doCsvSaveArray({ data, variables }, variable, file) {
    const lines = variables[variable];
    if (!Array.isArray(lines)) throw new Error(`the variable "${variable}" holds no list`);
    data.lines(file, true).splice(0, Infinity, ...lines.map((line: unknown) => [line].flat()));
  },
};
