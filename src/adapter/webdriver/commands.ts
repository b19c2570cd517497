// What Selenaut knows of selenium-webdriver's commands, by their names.

export const RESIZING = ['setWindowRect', 'maximizeWindow', 'minimizeWindow', 'fullscreenWindow'];
export const NAVIGATING = ['get', 'goBack', 'goForward', 'refresh'];
export const ACTING = ['clickElement', 'sendKeysToElement', 'clearElement'];

const READING = /^(get[A-Z]|is[A-Z]|find|screenshot$|take|print)/;
const UNDOABLE =
  /^(switchTo|newWindow$|execute(Async)?Script$|(add|delete|deleteAll)Cookies?$|(accept|dismiss)Alert$|setAlertValue$|setTimeout$|(clearA|a)ctions$|close$|submitElement$|uploadFile$)/;

// A cloud's hub takes such a script as news of the session, such as its verdict.
const FOR_A_CLOUD = /^\s*(\w+:|lambda-|smartui\.)/;

const VERBS: Record<string, string> = {
  get: 'open',
  goBack: 'go back',
  goForward: 'go forward',
  refresh: 'reload',
  findElement: 'find',
  findElements: 'find all',
  findChildElement: 'find',
  findChildElements: 'find all',
  clickElement: 'click',
  sendKeysToElement: 'type into',
  clearElement: 'clear',
  getElementText: 'read the text of',
  getElementAttribute: 'read an attribute of',
  isElementDisplayed: 'look at',
};

export function isReading(name: string): boolean {
  return READING.test(name);
}

/** Whether cleaning leaves nothing of it. A vendor's own commands, and a password in a URL, reach further. */
export function isUndoable(name: string, { url, script }: Record<string, unknown>): boolean {
  if (typeof script === 'string' && FOR_A_CLOUD.test(script)) return false;
  if (name === 'get') return !URL.parse(String(url))?.username;
  return isReading(name) || UNDOABLE.test(name) || [...RESIZING, ...NAVIGATING, ...ACTING].includes(name);
}

export function titleOf(name: string, what = ''): string {
  return `${VERBS[name] ?? name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)} ${what}`.trimEnd();
}

/** How many frames deep a driver is after the command. */
export function depthAfter(name: string, { id }: Record<string, unknown>, depth: number): number {
  if (name === 'switchToFrame') return id === null ? 0 : depth + 1;
  if (name === 'switchToFrameParent') return Math.max(0, depth - 1);
  return name === 'switchToWindow' || NAVIGATING.includes(name) ? 0 : depth;
}
