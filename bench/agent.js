// What an agent must read for five flows, through Selenaut's MCP server and through Playwright's. And what a command adds.
import { mkdtempSync, readFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { CLI, selenaut } from '../test/support/project.js';
import { FLOWS } from './agent-flows.js';
import { median, verdict } from './figures.js';

async function connect(args, cwd) {
  const client = new Client({ name: 'bench', version: '1' });
  const env = { ...process.env, NODE_OPTIONS: '' };
  await client.connect(new StdioClientTransport({ command: process.execPath, args, cwd, env }));
  const { tools } = await client.listTools();
  const answers = [];
  return {
    answers,
    tools: JSON.stringify(tools).length + (client.getInstructions() ?? '').length,
    async call(name, input) {
      const { content, isError } = await client.callTool({ name, arguments: input });
      const text = content.map((each) => each.text).join('\n');
      if (isError) throw new Error(`${name} ${JSON.stringify(input)}: ${text}`);
      answers.push(text);
      return text;
    },
    close: () => client.close(),
  };
}

/** A line may use only what an answer has named. */
async function withSelenaut({ ours, outcome }, apps) {
  const server = await connect([CLI, 'mcp'], apps.suite);
  for (const [name, input] of ours) {
    const read = server.answers.join('\n');
    const used = input.code?.match(/(?<=page(\.\w+)*\.)\w+(?=\.)|(?<=page\.)\w+|(?<=find\(').*?(?='\))/g) ?? [];
    const unknown = used.find((word) => !read.includes(word));
    if (unknown) throw new Error(`No answer has named ${unknown}:\n${read}`);
    await server.call(name, input);
  }
  if (!server.answers.at(-1).includes(outcome)) throw new Error(`No ${outcome} in ${server.answers.at(-1)}`);
  await server.call('stop', {});
  await server.close();
  return server;
}

/** It reads a snapshot's file only when the one that it has read lacks what it needs next. */
async function withPlaywright({ theirs, outcome }, apps, binary) {
  const cwd = mkdtempSync(path.join(os.tmpdir(), 'playwright-mcp-'));
  const cli = path.join(import.meta.dirname, 'node_modules/@playwright/mcp/cli.js');
  const server = await connect([cli, '--headless', '--isolated', '--no-sandbox', '--executable-path', binary], cwd);
  let [snapshot, latest, address] = [''];
  const lineOf = (words) =>
    snapshot.split('\n').findLast((line) => line.includes(words) && (words === outcome || line.includes('[ref=')));
  const see = async (words) => {
    if (!lineOf(words) && latest) server.answers.push((snapshot = readFileSync(path.join(cwd, latest), 'utf8')));
    // The page was not ready when the file was written. That file is not held against it.
    if (!lineOf(words)) {
      if (latest) server.answers.pop();
      snapshot = await server.call('browser_snapshot', {});
    }
    if (!lineOf(words)) throw new Error(`No ${words} in\n${snapshot}`);
    latest = undefined;
    return /ref=(\w+)/.exec(lineOf(words))?.[1];
  };
  for (const [name, words, input] of theirs(apps)) {
    const answer = await server.call(`browser_${name}`, { ...(words && { target: await see(words) }), ...input });
    latest = /\[Snapshot\]\((.*)\)/.exec(answer)?.[1] ?? latest;
    const now = /Page URL: ([^#\s]*)/.exec(answer)?.[1] ?? address;
    if (now !== address) [snapshot, address] = ['', now];
  }
  await see(outcome);
  await server.close();
  return server;
}

export async function benchAgent(_, { apps, binary }) {
  const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
  const read = ({ answers }) => sum(answers.map(({ length }) => length));
  const pairs = [];
  for (const [title, flow] of Object.entries(FLOWS)) {
    const pair = [await withSelenaut(flow, apps), await withPlaywright(flow, apps, binary)];
    console.log(`  ${title.padEnd(28)} ${pair.map((each) => String(read(each)).padStart(7)).join(' against ')}`);
    pairs.push(pair);
  }
  const [ours, theirs] = [0, 1].map((side) => sum(pairs.map((pair) => read(pair[side]))));
  const [ourTools, theirTools] = pairs[0].map(({ tools }) => tools);
  console.log(`  Answers and files, ${ours} against ${theirs} characters: ${verdict(ours / theirs, 0.2)}`);
  const withTools = (ours + pairs.length * ourTools) / (theirs + pairs.length * theirTools);
  console.log(
    `  With the tools' descriptions in each flow, ${ourTools} against ${theirTools}: ${verdict(withTools, 0.2)}`,
  );
  const lengths = pairs.flatMap(([{ answers }]) => answers.slice(0, -1).map(({ length }) => length));
  console.log(`  Our median answer: ${verdict(median(lengths), 1200)}; the longest: ${Math.max(...lengths)}`);

  await selenaut(apps.suite, ['agent', 'start', '/user/login', '--job', 'gitea']);
  const timed = async (...args) => {
    const times = [];
    for (let run = 0; run < 9; run++) {
      const began = performance.now();
      const { code, output } = await selenaut(apps.suite, ['agent', ...args]);
      if (code !== 0) throw new Error(output);
      times.push(performance.now() - began - Number(/^\d+$/m.exec(output)?.[0] ?? 0));
    }
    return median(times);
  };
  const filling = `{ const began = Date.now(); await page.user.fill('ada'); Date.now() - began }`;
  console.log(`  A whole command, in ms, for a line that does nothing: ${verdict(await timed('do', '0'), 300)}`);
  console.log(`  For a line that fills a field, less that: ${verdict(await timed('do', filling), 300)}`);
  console.log(`  For look: ${verdict(await timed('look'))}`);
  await selenaut(apps.suite, ['agent', 'stop']);
}
