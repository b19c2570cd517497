// The screens that locators are measured on, and two sets of data. Both have the records that a test would make for itself.
// The second has them under another repository's name, with other ids and counts, among further records.
import { randomBytes } from 'node:crypto';
import { GITEA, NODE_RED } from '../real-apps.js';

export const REPOSITORIES = ['kettle', 'samovar'];

export async function seed({ gitea, setFlows }, round) {
  const repository = `/repos/ada/${REPOSITORIES[round]}`;
  const create = (name) =>
    gitea('POST', '/user/repos', { name, auto_init: true, readme: 'Default', issue_labels: 'Default', license: 'MIT' });
  const file = (title, more) => gitea('POST', `${repository}/issues`, { title, body: 'Seen twice', ...more });
  if (round > 0) await create('pantry');
  await create(REPOSITORIES[round]);
  const [bug] = await gitea('GET', `${repository}/labels`);
  if (round > 0) {
    await gitea('PUT', `/user/starred/ada/${REPOSITORIES[round]}`, undefined, 'bob');
    await gitea('POST', `${repository}/contents/NOTES.md`, { content: btoa('Notes') });
    await file('Handle is hot');
    await file('Cord is short', { closed: true });
  }
  const { number } = await file('Lid rattles', { labels: [bug.id] });
  for (const title of ['Mug cracks', ...(round > 0 ? ['Spout drips'] : []), 'Toaster smokes']) await file(title);

  const [tab, inject, greet, show, log] = Array.from({ length: 5 }, () => randomBytes(8).toString('hex'));
  const node = (id, type, name, x, wires, more) => ({ id, z: tab, type, name, x, y: 100 + 60 * round, wires, ...more });
  await setFlows([
    { id: tab, type: 'tab', label: 'Flow 1' },
    ...(round > 0 ? [node(log, 'debug', 'Log', 300, [], { y: 60, active: true })] : []),
    node(inject, 'inject', 'Start', 130, [[greet]], { props: [{ p: 'payload' }], payloadType: 'date', repeat: '' }),
    node(greet, 'function', 'Greet', 320, [[show]], { func: 'return msg;', outputs: 1 }),
    node(show, 'debug', 'Show', 520, [], { active: true, tosidebar: true }),
  ]);
  return { at: `${GITEA}/ada/${REPOSITORIES[round]}`, number };
}

/** By name, the function that brings a Playwright page to the screen. They run in this order, in one window. */
export function realScreens({ passwordOf }, { at, number }) {
  const visit = (url) => (page) => page.goto(url);
  const editor = async (page) => {
    await page.goto(NODE_RED);
    await page.locator('.red-ui-flow-node-group', { hasText: 'Greet' }).waitFor();
    await page.locator('#red-ui-loading-progress').waitFor({ state: 'hidden' });
  };
  return {
    'Gitea: sign in': visit(`${GITEA}/user/login`),
    async 'Gitea: new repository'(page) {
      await page.fill('#user_name', 'ada');
      await page.fill('#password', passwordOf('ada'));
      await page.press('#password', 'Enter');
      await page.waitForURL(`${GITEA}/`);
      await page.goto(`${GITEA}/repo/create`);
    },
    'Gitea: repository': visit(at),
    'Gitea: issues': visit(`${at}/issues`),
    'Gitea: issue': visit(`${at}/issues/${number}`),
    'Gitea: new issue': visit(`${at}/issues/new`),
    'Gitea: settings': visit(`${at}/settings`),
    'Node-RED: editor': editor,
    async 'Node-RED: function'(page) {
      await page.locator('.red-ui-flow-node-group', { hasText: 'Greet' }).locator('.red-ui-flow-node').dblclick();
      await page.locator('#node-input-func-editor .view-lines').waitFor();
    },
    async 'Node-RED: export'(page) {
      await editor(page);
      await page.keyboard.press('Control+e');
      await page.getByRole('button', { name: 'Download' }).waitFor();
    },
  };
}
