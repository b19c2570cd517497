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
  hundred: { site: 'app', files: 10, testsPerFile: 10, steps: readAPage },
  thousand: { site: 'app', files: 100, testsPerFile: 10, steps: readAPage },
};
