// Our words for those of selenium-webdriver, Playwright, WebdriverIO and Jest.

const METHODS: Record<string, string> = {
  'findElement findElements locator $ $$': 'find(…), which needs no await',
  getByRole: `find('role=button[name="…"]')`,
  getByText: `find('text=…')`,
  getByLabel: `find('label=…')`,
  getByTestId: `find('testid=…')`,
  getByPlaceholder: `find('placeholder=…')`,
  'sendKeys pressSequentially addValue': 'type(text), or fill(text) to replace the value',
  setValue: 'fill(text)',
  'getText innerText textContent': 'text()',
  'allTextContents allInnerTexts': 'texts()',
  'getValue inputValue': 'value()',
  'getAttribute getDomAttribute': 'attribute(name)',
  'getRect boundingBox': 'box()',
  isDisplayed: 'isVisible()',
  isSelected: 'isChecked()',
  dblclick: 'doubleClick()',
  'selectOption selectByVisibleText': 'select(option)',
  setInputFiles: 'upload(files)',
  scrollIntoViewIfNeeded: 'scrollIntoView()',
  ariaSnapshot: 'outline()',
  'goto navigate': 'open(url)',
  refresh: 'reload()',
  goBack: 'back()',
  getTitle: 'title()',
  'getCurrentUrl getUrl': 'url()',
  'executeScript execute': 'evaluate(fn, …)',
  takeScreenshot: 'screenshot()',
  'frameLocator switchTo': 'frame(locator)',
  'setViewportSize setWindowSize': 'resize(width, height)',
  addLocatorHandler: 'whenVisible(locator, handler)',
  'waitFor waitForSelector waitForDisplayed': 'await expect(locator).to.be.visible()',
  'wait waitUntil waitForFunction': 'await eventually(check)',
};

const ASSERTIONS: Record<string, string> = {
  toHaveText: 'to.have.text(…)',
  toContainText: 'to.contain.text(…)',
  toHaveValue: 'to.have.value(…)',
  toHaveValues: 'to.have.values([…])',
  toHaveCount: 'to.have.count(…)',
  toHaveAttribute: 'to.have.attribute(…)',
  'toHaveClass toContainClass': 'to.have.class(…)',
  toHaveCSS: 'to.have.css(…)',
  toHaveTitle: 'to.have.title(…)',
  'toHaveURL toHaveUrl': 'to.have.url(…)',
  toMatchAriaSnapshot: 'to.have.outline(…)',
  toHaveScreenshot: 'to.matchScreenshot(…)',
  'toBeVisible toBeDisplayed': 'to.be.visible()',
  toBeHidden: 'not.to.be.visible()',
  'toBeAttached toExist': 'to.be.present()',
  toBeEnabled: 'to.be.enabled()',
  toBeDisabled: 'to.be.disabled()',
  toBeEditable: 'to.be.editable()',
  toBeChecked: 'to.be.checked()',
  toBeFocused: 'to.be.focused()',
  toBeInViewport: 'to.be.inViewport()',
  toBe: 'to.equal(…)',
  toEqual: 'to.eql(…)',
  toContain: 'to.contain(…)',
};

/** From the words of V8 and of Chai, so that no object needs a member for each name. */
export function hintFor(message: string): string | undefined {
  const method = /\.([\w$]+) is not a function/.exec(message)?.[1];
  const name = method ?? /Invalid Chai property: (\w+)/.exec(message)?.[1];
  const ours = (table: Record<string, string>) =>
    Object.entries(table).find(([names]) => names.split(' ').includes(name ?? ''))?.[1];
  const [assertion, verb] = [ours(ASSERTIONS), method && ours(METHODS)];
  if (assertion) return `In Selenaut, ${name} is expect(…).${assertion}`;
  return verb ? `In Selenaut, ${name} is ${verb}` : undefined;
}

/** An arrow function that reads `this.browser` gets the `this` around it, and not the test's. */
export function arrowHint(fn: (...args: never[]) => unknown, members: string[]): string | undefined {
  const source = fn.toString();
  const isArrow = /^(async\s*)?(\([^)]*\)|[\w$]+)\s*=>/.test(source);
  // A compiler writes the `this` of a module's top level in these ways.
  const used = [...source.matchAll(/(?:\bthis|\(void 0\)|\bexports)\.(\w+)/g)].find(([, name]) =>
    members.includes(name!),
  );
  return isArrow && used
    ? `An arrow function has no this.${used[1]}. Write async function () { … } in place of async () => { … }.`
    : undefined;
}
