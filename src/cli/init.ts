import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { messageOf, SetupError } from '../support/errors.js';
import { packagePath } from '../support/package.js';
import { defineCommand } from './arguments.js';
import { signsOfSuite } from './existing-suite.js';

// It sets nothing, so that the suite runs as it does without it.
const BARE_CONFIG = `{
  "$schema": "../node_modules/selenaut/config/selenaut.schema.json",
  "version": 1
}
`;

// Claude Code reads the first, and most other agents the second.
const SKILL_HOMES = ['.claude', '.agents'];

export default defineCommand({
  usage: '[folder] [--agents]',
  positionals: 1,
  staysInFolder: true,
  flags: { agents: { help: 'Only add the skill file for coding agents, and print the MCP entry.' } },
  run({ agents }, [folder = '.']) {
    const signs = agents ? [] : signsOfSuite(folder);
    if (agents) addSkill(folder);
    else if (signs.length > 0) joinSuite(folder, signs);
    else writeSample(folder);
    return 0;
  },
});

function writeSample(folder: string): void {
  const templates = packagePath('templates');
  const files = (readdirSync(templates, { recursive: true }) as string[]).filter((file) =>
    statSync(path.join(templates, file)).isFile(),
  );
  // npm leaves some dot files out of a package.
  for (const file of files.sort())
    create(path.join(folder, file.replace(/^dot-/, '.')), readFileSync(path.join(templates, file)));
  sayNext(folder, 'run');
}

/** A .mocharc or tsconfig.json would change how the suite runs, and its patterns or its build could pick up a sample. */
function joinSuite(folder: string, signs: string[]): void {
  console.log(`This project has a set-up of its own (${signs.join(', ')}), which stays as it is.\n`);
  create(path.join(folder, 'config', 'selenaut.json'), BARE_CONFIG);
  const isNew = create(path.join(folder, '.gitignore'), readFileSync(packagePath('templates', 'dot-gitignore')));
  if (!isNew) console.log('\nHave .gitignore list reports/ and .selenaut/, where the reports and their history go.');
  sayNext(folder, 'mocha');
  console.log("It runs your Mocha tests as they are, and takes Mocha's arguments.");
  console.log('For a sample project with class specs, name a new folder: npx selenaut init sample');
}

function addSkill(folder: string): void {
  const skill = readFileSync(packagePath('skill', 'SKILL.md'));
  for (const home of SKILL_HOMES) create(path.join(folder, home, 'skills', 'selenaut', 'SKILL.md'), skill);
  const entry = { mcpServers: { selenaut: { command: 'npx', args: ['--no', 'selenaut', 'mcp'] } } };
  console.log(`\nFor an agent that has no shell, add this to its MCP settings:\n\n${JSON.stringify(entry, null, 2)}`);
}

/** Keeps a file that exists. Gives whether it wrote one. */
function create(target: string, content: string | Buffer): boolean {
  const exists = existsSync(target);
  try {
    mkdirSync(path.dirname(target), { recursive: true });
    if (!exists) writeFileSync(target, content, { flag: 'wx' });
  } catch (error) {
    throw new SetupError(`Cannot write ${target}: ${messageOf(error)}`);
  }
  console.log(`${exists ? 'kept   ' : 'created'} ${target}`);
  return !exists;
}

function sayNext(folder: string, command: string): void {
  console.log(`\nNext: ${folder === '.' ? '' : `cd ${folder} && `}npx selenaut ${command}`);
}
