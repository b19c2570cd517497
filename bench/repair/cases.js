// Seeded changes to the subjects: harmless ones, which break only a locator, and bugs.
import fc from 'fast-check';

const EXTRAS = ['words', 'id', 'testId', 'wrap', 'move', 'restyle'];
// The first five leave the old words. The others come with a change of wording, behind which they could hide.
export const BUGS = [
  'gone',
  'replaced',
  'empty',
  'undefined',
  'key',
  'disabled',
  'covered',
  'doubled',
  'dead',
  'noisy',
  'refused',
];

export function casesFor(subjects, seed, bugCount) {
  const pick = (arbitrary, salt, numRuns = 1) => fc.sample(arbitrary, { seed: seed + salt, numRuns });
  const harmless = Object.entries(subjects).flatMap(([name, subject]) =>
    Object.entries(subject.locators).flatMap(([locator, change]) =>
      [0, 1, 2].map((extraCount) => ({ name, subject, locator, change, extraCount })),
    ),
  );
  const bugs = Object.entries(subjects)
    .filter(([, { request }]) => request)
    .flatMap(([name, subject]) =>
      BUGS.map((bug) => ({ name, subject, locator: Object.keys(subject.locators)[0], bug })),
    );
  const [chosenBugs] = pick(fc.shuffledSubarray(bugs, { minLength: bugCount, maxLength: bugCount }), 0);
  return [
    ...harmless.map(({ change, extraCount, ...rest }, at) => {
      const others = EXTRAS.filter((each) => each !== change && (each !== 'words' || rest.subject.words));
      const [extras] = pick(fc.shuffledSubarray(others, { minLength: extraCount, maxLength: extraCount }), at);
      return { ...rest, changes: [change, ...extras], words: rest.subject.words?.[at % 2] };
    }),
    ...chosenBugs.map((each, at) => ({ ...each, changes: [each.bug], words: each.subject.words[at % 2] })),
  ];
}

/** Runs in the page, which it gets from the proxy. It changes each such element once the application has set it up. */
export function changeInPage(selector, changes, words) {
  const reword = (element, text) => {
    if (element.hasAttribute('aria-label')) element.setAttribute('aria-label', text);
    if (element.placeholder) element.placeholder = text;
    else (element.labels?.[0] ?? element).replaceChildren(text);
  };
  const standIn = (element, text) => {
    const other = Object.assign(document.createElement(element.localName), {
      textContent: text,
      href: '#',
      type: 'button',
    });
    done.add(other);
    element.replaceWith(other);
    return other;
  };
  const CHANGES = {
    words: (element) => reword(element, words),
    id(element) {
      const [label] = element.labels ?? [];
      if (element.id) element.id = `main-${element.id}`;
      if (label) label.htmlFor = element.id;
    },
    testId: (element) => element.dataset.testid && (element.dataset.testid += '-value'),
    class: (element, name) => element.closest(`.${name}`)?.classList.replace(name, 'shop-part'),
    restyle: (element) => element.classList.add('rounded', 'css-1x2y3z'),
    wrap(element) {
      const wrapper = document.createElement('span');
      element.before(wrapper);
      wrapper.append(element);
    },
    move: (element) =>
      element.matches('li') || element.parentElement.matches('form, td')
        ? element.parentElement.prepend(element)
        : element.parentElement.after(element),
    gone: (element) => element.remove(),
    replaced: (element) => standIn(element, 'Archive everything'),
    empty: (element) => reword(element, ''),
    undefined: (element) => reword(element, 'undefined'),
    key: (element) => reword(element, 'shop.actions.main'),
    disabled(element) {
      reword(element, words);
      element.setAttribute(element.matches('a') ? 'aria-disabled' : 'disabled', 'true');
    },
    covered(element) {
      reword(element, words);
      document.body.appendChild(document.createElement('div')).style = 'position: fixed; inset: 0; z-index: 9999';
    },
    doubled(element) {
      reword(element, words);
      const twin = element.cloneNode(true);
      done.add(twin);
      element.after(twin);
    },
    dead(element) {
      reword(element, words);
      element.addEventListener('click', (event) => [event.preventDefault(), event.stopImmediatePropagation()], true);
    },
    noisy(element) {
      reword(element, words);
      element.addEventListener('click', () => console.error('The cart could not be read'), true);
    },
    refused: (element) => reword(element, words),
  };
  const done = new WeakSet();
  const apply = () => {
    for (const element of document.querySelectorAll(selector)) {
      if (done.has(element)) continue;
      done.add(element);
      for (const [kind, name] of changes.map((each) => each.split(':'))) CHANGES[kind](element, name);
    }
  };
  addEventListener('DOMContentLoaded', () => {
    apply();
    new MutationObserver(apply).observe(document, { childList: true, subtree: true });
  });
}
