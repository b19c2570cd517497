// What a person does for each of sixteen tests of Gitea and Node-RED, by mouse and keyboard.
// `given` makes fresh data, and `holds` checks on the server what a replay cannot see.
import { randomBytes } from 'node:crypto';

const CODE = 'return 42;';

function greeting() {
  const [tab, inject, greet, show] = Array.from({ length: 4 }, () => randomBytes(8).toString('hex'));
  const node = (id, type, name, x, wires, more) => ({ id, z: tab, type, name, x, y: 100, wires, ...more });
  return [
    { id: tab, type: 'tab', label: 'Flow 1' },
    node(inject, 'inject', 'Start', 130, [[greet]], {
      props: [{ p: 'payload' }],
      payload: 'Ada',
      payloadType: 'str',
      repeat: '',
      crontab: '',
    }),
    node(greet, 'function', 'Greet', 320, [[show]], {
      func: 'msg.payload = "Hello " + msg.payload;\nreturn msg;',
      outputs: 1,
    }),
    node(show, 'debug', 'Show', 520, [], { active: true, tosidebar: true, complete: 'payload' }),
  ];
}

const nodeRed = (hasNodes, act, holds) => ({
  app: 'Node-RED',
  url: '/',
  given: ({ setFlows }) => setFlows(greeting().slice(0, hasNodes ? undefined : 1)),
  async act(person) {
    await person.sees('#red-ui-workspace-tabs li.active');
    await act(person, (label) => person.find('.red-ui-flow-node-group').filter({ text: label }));
  },
  holds,
});

async function deploy({ find, assert }) {
  await find('#red-ui-header-button-deploy').click();
  await assert('visible', find('.red-ui-notification p').filter({ text: 'Successfully deployed' }));
}

async function menu({ find }, item) {
  await find('#red-ui-header-button-sidemenu').click();
  await find('#red-ui-header-button-sidemenu-submenu').find(`text=${item}`).click();
}

const REPOSITORY = '/repos/ada/kettle';
const gitea = (url, titles, act, holds, user = 'ada') => ({
  app: 'Gitea',
  url,
  user,
  async given({ gitea }) {
    await gitea('DELETE', REPOSITORY).catch(() => {});
    if (titles)
      await gitea('POST', '/user/repos', {
        name: 'kettle',
        auto_init: true,
        readme: 'Default',
        issue_labels: 'Default',
      });
    for (const title of titles ?? []) await gitea('POST', `${REPOSITORY}/issues`, { title, body: 'Loudly' });
    // Gitea indexes issues in the background.
    while (titles?.length > 1 && (await gitea('GET', `${REPOSITORY}/issues?q=cracks`)).length === 0);
  },
  act,
  holds,
});

export const FLOWS = {
  filtersThePalette: nodeRed(false, async ({ find, enter, assert, absent }) => {
    await enter('placeholder=filter nodes', 'mqtt');
    await absent('[data-palette-type=inject]');
    await assert('visible', find('[data-palette-type="mqtt in"]'));
  }),
  dragsWiresAndDeploys: nodeRed(
    false,
    async (person, node) => {
      for (const [type, x] of [
        ['inject', 150],
        ['debug', 450],
      ])
        await person.find(`[data-palette-type=${type}]`).dragTo('#red-ui-workspace-chart', { to: { x, y: 120 } });
      const port = (label, side) => node(label).find(`.red-ui-flow-port-${side} .red-ui-flow-port`);
      await port('timestamp', 'output').dragTo(port('debug 1', 'input'));
      await deploy(person);
    },
    async ({ flows }) => (await flows()).find(({ type }) => type === 'inject')?.wires[0].length === 1,
  ),
  injects: nodeRed(true, async ({ find, assert }, node) => {
    await find('#red-ui-tab-debug-link-button').click();
    await node('Start').find('.red-ui-flow-node-button-button').click();
    await assert('text', find('.red-ui-debug-msg-payload .red-ui-debug-msg-type-string'));
  }),
  editsAFunction: nodeRed(
    true,
    async (person, node) => {
      await node('Greet').find('rect.red-ui-flow-node').doubleClick();
      // The editor takes the focus once it has loaded.
      await person.sees('#node-input-func-editor .monaco-editor.focused');
      await person.enter('#node-input-name', 'Shout');
      await person.enter('#node-input-func-editor .view-lines', CODE);
      await person.find('role=button[name="Done"]').click();
      await person.absent('.red-ui-tray');
      await deploy(person);
    },
    async ({ flows }) => (await flows()).some(({ name, func }) => name === 'Shout' && func === CODE),
  ),
  searchesWithControlF: nodeRed(true, async ({ browser, find, sees, assert }) => {
    await browser.press('Control+f');
    await sees('placeholder=search your flows');
    await browser.type('Greet');
    await assert('text', find('.red-ui-search-result-node-label').filter({ text: 'Greet' }));
    await browser.press('Enter');
    await assert('visible', find('#red-ui-workspace-footer').find('text=/Greet/'));
  }),
  imports: nodeRed(
    false,
    async (person) => {
      await menu(person, 'Import');
      await person.enter(
        '#red-ui-clipboard-dialog-import-text',
        '[{"id":"a1","type":"debug","name":"Show","x":1,"y":1,"wires":[]}]',
      );
      await person.find('role=button[name="Import"]').click();
      await person.find('#red-ui-workspace-chart').click({ position: { x: 350, y: 250 } });
      await deploy(person);
    },
    async ({ flows }) => (await flows()).some(({ name }) => name === 'Show'),
  ),
  exports: nodeRed(true, async (person) => {
    await menu(person, 'Export');
    await person.assert('visible', person.find('role=button[name="Download"]'));
    await person.browser.download(() => person.find('role=button[name="Download"]').click());
  }),
  deletesAndUndoes: nodeRed(true, async ({ browser, assert, absent }, node) => {
    await node('Greet').find('rect.red-ui-flow-node').click();
    await browser.press('Delete');
    await absent(node('Greet'));
    await browser.press('Control+z');
    await assert('visible', node('Greet').find('rect.red-ui-flow-node'));
  }),

  refusesAWrongPassword: gitea(
    '/user/login',
    [],
    async ({ find, enter, assert }) => {
      await enter('#user_name', 'ada');
      await enter('#password', 'not-the-one');
      await find('role=button[name="Sign In"]').click();
      await assert('text', find('.flash-error p'));
    },
    undefined,
    null,
  ),
  createsARepository: gitea(
    '/repo/create',
    undefined,
    async ({ find, enter, assert }) => {
      await enter('#repo_name', 'kettle');
      await enter('#description', 'Nightly');
      await find('text=Make repository private').click();
      await find('.dropdown:has([name=license])').click();
      await find('.dropdown:has([name=license]) input.search').type('MIT');
      await find('.item[data-value=MIT]').click();
      await find('role=button[name="Create Repository"]').click();
      await assert('visible', find('#repo-files-table').find('link=LICENSE'));
    },
    async ({ gitea }) => (await gitea('GET', REPOSITORY)).private,
  ),
  commitsAFile: gitea(
    '/ada/kettle/_new/main/',
    [],
    async ({ find, enter, assert }) => {
      await enter('#file-name', 'hello.js');
      await enter('.monaco-editor .view-lines', CODE);
      await find('role=button[name="Commit Changes"]').click();
      await assert('visible', find('link=Raw'));
    },
    async ({ gitea }) => atob((await gitea('GET', `${REPOSITORY}/contents/hello.js`)).content) === CODE,
  ),
  deletesARepository: gitea('/ada/kettle/settings', [], async ({ find, enter, assert }) => {
    await find('role=button[name="Delete This Repository"]').click();
    await enter('#delete-repo-modal input[name=repo_name]', 'kettle');
    await find('#delete-repo-modal').find('role=button[name="Delete Repository"]').click();
    await assert('text', find('.flash-success p'));
  }),
  filesAnIssue: gitea(
    '/ada/kettle/issues/new',
    [],
    async ({ browser, find, enter, assert }) => {
      await enter('role=textbox[name="Title"]', 'Kettle leaks');
      await enter('role=textbox[name="Leave a comment"]', 'It is **wet**');
      await find('text=Labels').click();
      await find('role=link[name=/^bug /]').click();
      await find('role=textbox[name="Title"]').click();
      await browser.waitForResponse('POST **/attachments', () =>
        find('text=Drop files or click here to upload.').upload('log.txt'),
      );
      await assert('visible', find('.dz-success .dz-remove'));
      await find('role=button[name="Create Issue"]').click();
      await assert('text', find('#issue-title-display h1'));
    },
    async ({ gitea }) =>
      gitea('GET', `${REPOSITORY}/issues/1`).then(({ labels, assets }) => labels.length + assets.length === 2),
  ),
  // One window is recorded, so this is the second user's part.
  comments: gitea(
    '/ada/kettle/issues/1',
    ['Lid rattles'],
    async ({ find, enter, assert }) => {
      await enter(find('#comment-form').find('role=textbox[name="Leave a comment"]'), 'Mine too');
      await find('role=button[name="Comment"]').click();
      await assert('visible', find('.render-content p').filter({ text: 'Mine too' }));
    },
    async ({ gitea }) => (await gitea('GET', `${REPOSITORY}/issues/1`)).comments === 1,
    'bob',
  ),
  searches: gitea(
    '/ada/kettle/issues',
    ['Kettle leaks', 'Mug cracks', 'Toaster smokes'],
    async ({ browser, find, enter, assert, absent }) => {
      await enter('role=searchbox', 'cracks');
      await browser.press('Enter');
      await absent('link=Kettle leaks');
      await assert('text', find('.issue-title'));
    },
  ),
  addsAMilestone: gitea(
    '/ada/kettle/milestones',
    [],
    async ({ browser, find, enter, assert }) => {
      await find('role=link[name="New Milestone"]').click();
      await enter('name=title', 'Version 1');
      await find('name=deadline').click({ position: { x: 20, y: 15 } });
      await browser.type('03042027');
      await find('role=button[name="Create Milestone"]').click();
      await assert('text', find('.milestone-card h3 a'));
    },
    async ({ gitea }) => (await gitea('GET', `${REPOSITORY}/milestones`))[0].due_on.startsWith('2027-03-04'),
  ),
};
