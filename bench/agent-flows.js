// Five flows, as the calls that an agent would make. Each ends once `outcome` has been read.
import { GITEA, NODE_RED } from './real-apps.js';

const line = (code) => ['do', { code }];
const SIGN_IN_PAGE = ['start', { url: '/user/login', job: 'gitea' }];
const SIGNED_IN = [SIGN_IN_PAGE, line(`await page.signIn('ada', process.env.ADA_PASSWORD)`)];

const go = (url) => ['navigate', undefined, { url }];
const type = (words, text, submit) => ['type', words, { text, submit }];
const signIn = (password) => [
  go(`${GITEA}/user/login`),
  type('textbox "Username', 'ada'),
  type('textbox "Password"', password, true),
];

export const FLOWS = {
  'Gitea: a wrong password': {
    ours: [SIGN_IN_PAGE, line(`await page.signIn('ada', 'not-the-one')`)],
    theirs: () => signIn('not-the-one'),
    outcome: 'Username or password is incorrect.',
  },
  'Gitea: a new repository': {
    ours: [
      ...SIGNED_IN,
      line(`await browser.open('/repo/create')`),
      line(`await page.form.fill({ repo_name: 'kettle-1' })`),
      line('await page.create.click()'),
    ],
    theirs: (apps) => [
      ...signIn(apps.passwordOf('ada')),
      go(`${GITEA}/repo/create`),
      type('textbox "Repository Name', 'kettle-2'),
      ['click', 'button "Create Repository"'],
    ],
    outcome: '/ada/kettle-',
  },
  'Gitea: a new issue': {
    ours: [
      ...SIGNED_IN,
      line(`await browser.open('/ada/bench/issues/new')`),
      line(`await page.title.fill('Kettle leaks')`),
      line(`await page.body.fill('It is wet')`),
      line('await page.submit()'),
    ],
    theirs: (apps) => [
      ...signIn(apps.passwordOf('ada')),
      go(`${GITEA}/ada/bench/issues/new`),
      type('textbox "Title"', 'Kettle leaks'),
      type('textbox "Leave a comment"', 'It is wet'),
      ['click', 'button "Create Issue"'],
    ],
    outcome: 'Kettle leaks #',
  },
  'Gitea: a comment': {
    ours: [...SIGNED_IN, line(`await browser.open('/ada/bench/issues/1')`), line(`await page.comment('Mine too')`)],
    theirs: (apps) => [
      ...signIn(apps.passwordOf('ada')),
      go(`${GITEA}/ada/bench/issues/2`),
      type('textbox "Leave a comment"', 'Mine too'),
      ['click', 'button "Comment"'],
    ],
    outcome: 'Mine too',
  },
  'Node-RED: rename and deploy': {
    ours: [
      ['start', { url: '/', job: 'nodered' }],
      line(`await page.edit('Hello')`),
      line(`await page.tray.name.fill('Hello there')`),
      line('await page.tray.done()'),
      line('await page.deploy()'),
    ],
    theirs: () => [
      go(NODE_RED),
      ['wait_for', undefined, { text: 'Hello there' }],
      // A node's label takes no click, so its snapshot is of no use here.
      ['click', undefined, { target: '#in1', doubleClick: true }],
      type('Name"', 'Hello again'),
      ['click', 'button "Done"'],
      ['click', 'link "Deploy"'],
    ],
    outcome: 'Successfully deployed',
  },
};
