// Each suite is written once, as steps, and each tool gets it in its own words (see tools.js).
// A target is CSS, { role, name } or { text }.

const placeAnOrder = () => [
  ['open', '/'],
  ['fill', '#user', 'alice'],
  ['fill', '#password', 'secret'],
  ['click', '#go'],
  ['text', '#hello', 'Hello alice'],
  ['click', '#new'],
  ['fill', '#customer', 'Acme'],
  ['click', '#status'],
  ['click', '[data-value=Paid]'],
  ['click', '#save'],
  ['text', '#note', 'Saved Acme as Paid'],
];

const signInAndAdd = (n) => [
  ['open', '/sign-in'],
  ['fill', '#user', 'ada'],
  ['fill', '#password', 'secret'],
  ['click', '#sign-in'],
  ...[1, 2, 3].flatMap((item) => [
    ['fill', '#entry', `Item ${n}.${item}`],
    ['click', '#add'],
    ['text', '#count', `${item} items`],
  ]),
];

const buyAKettle = () => [
  ['open', '/sign-in'],
  ['fill', 'input[name=user]', 'ada'],
  ['fill', 'input[name=password]', 'secret'],
  ['click', 'form button'],
  ['click', '[data-testid=product]:first-child button'],
  ['text', '[data-testid=cart-count]', '1'],
  ['click', 'header a[href="/cart"]'],
  ['text', '[data-testid=total]', '$39.00'],
];

const shipOrders = (n) => [
  ['open', '/large'],
  ...[100, 1000, 1900].flatMap((row) => [
    ['click', { role: 'button', name: `Ship ${row + n}` }],
    ['visible', { text: `Shipped ${row + n}` }],
  ]),
];

// Neither changes anything in its application, so both workers can run at once.
const exportAFlow = () => [
  ['open', '/'],
  ['visible', '#red-ui-workspace-tabs li.active'],
  ['click', '#red-ui-tab-debug-link-button'],
  ['click', '#in1 .red-ui-flow-node-button-button'],
  ['visible', '.red-ui-debug-msg:first-child'],
  ['click', '#red-ui-header-button-sidemenu'],
  ['click', '#menu-item-export'],
  ['visible', '#red-ui-clipboard-dialog-export'],
  ['click', '#red-ui-clipboard-dialog-cancel'],
];

const findAnIssue = (n, { password }) => [
  ['open', '/user/login'],
  ['fill', '#user_name', 'ada'],
  ['fill', '#password', password],
  ['click', { role: 'button', name: 'Sign In' }],
  ['visible', '#dashboard-repo-list'],
  ['open', '/ada/bench/issues'],
  ['click', { role: 'link', name: `Issue ${n + 1}` }],
  ['text', '#issue-title-display h1', `Issue ${n + 1} #${n + 1}`],
];

// Short, so that what grows with the number of tests is not lost in the tests' own time.
const readAPage = () => [
  ['open', '/sign-in'],
  ['text', '#sign-in', 'Sign in'],
];

export const SUITES = {
  orders: { site: 'orders', files: 4, testsPerFile: 5, steps: placeAnOrder },
  form: { site: 'app', files: 8, testsPerFile: 5, steps: signInAndAdd },
  single: { site: 'app', files: 1, testsPerFile: 1, steps: signInAndAdd },
  short: { site: 'app', files: 2, testsPerFile: 4, steps: signInAndAdd },
  shop: { site: 'shop', files: 2, testsPerFile: 5, steps: buyAKettle },
  large: { site: 'app', files: 2, testsPerFile: 2, steps: shipOrders },
  'node-red': { site: 'nodeRed', files: 2, testsPerFile: 5, steps: exportAFlow },
  gitea: { site: 'gitea', files: 2, testsPerFile: 5, steps: findAnIssue },
  hundred: { site: 'app', files: 10, testsPerFile: 10, steps: readAPage },
  thousand: { site: 'app', files: 100, testsPerFile: 10, steps: readAPage },
};
