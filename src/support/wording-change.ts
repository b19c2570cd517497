// Whether a control's new name can mean what its old one meant. Also bundled for pages, so it imports nothing.

export type WordingChange = 'same' | 'reworded' | 'unrelated' | 'opposed';

// English words that say what a control does. Those of one line can stand for each other.
const DEEDS = `
  create make add new
  save store keep apply update
  submit send post publish
  confirm ok yes accept agree approve
  cancel dismiss close abort no reject decline
  delete remove erase discard destroy drop clear
  edit change modify rename
  search find filter
  download export
  upload import attach
  signin login logon
  signout logout logoff
  signup register join
  next continue proceed forward
  back previous return
  open view show see
  hide collapse
  enable activate
  disable deactivate
  subscribe follow watch
  unsubscribe unfollow unwatch
  buy purchase pay checkout order
  copy duplicate clone
  archive
  reset restore undo
  error failed failure denied`
  .trim()
  .split('\n')
  .map((line) => line.trim().split(' '));
const FILLER = /^(a|an|the|to|of|for|your|my|this|now|please|here|it|and)$/;

export function wordingChange(before: string, now: string): WordingChange {
  const [old, fresh] = [wordsOf(before), wordsOf(now)];
  if (old.join(' ') === fresh.join(' ')) return 'same';
  const [oldDeeds, newDeeds] = [old, fresh].map((words) =>
    words.flatMap((word) => DEEDS.find((line) => line.includes(word)) ?? []),
  ) as [string[], string[]];
  const isNewDeed = newDeeds.some((word) => !oldDeeds.includes(word));
  if (isNewDeed && (oldDeeds.length > 0 || newDeeds.some((word) => /^(delete|error|signout)$/.test(word))))
    return 'opposed';
  if (fresh.some((word) => /^(not|dont|never)$/.test(word) && !old.includes(word))) return 'opposed';
  const [a, b] = [old, fresh].map((words) => words.filter((word) => !FILLER.test(word)).map(meaningOf)) as [
    string[],
    string[],
  ];
  const holds = (all: string[], part: string[]) => part.length > 0 && part.every((word) => all.includes(word));
  return holds(a, b) || holds(b, a) ? 'reworded' : 'unrelated';
}

/** What a missing translation or a missing value leaves behind, such as `cart.checkout` or `undefined`. */
export function isBrokenName(name: string): boolean {
  const isKey = /^[a-z][\w-]*(\.[a-z][\w-]*)+$|^[A-Za-z]+(_[A-Za-z\d]+)+$|^[a-z]+:[a-z][\w.-]*$/i.test(name);
  return (
    isKey || /\b(undefined|null|NaN)\b|\[object |\{\{|\$\{|%[sd]\b|\?\?\?|\[missing|translation missing/.test(name)
  );
}

function wordsOf(text: string): string[] {
  const joined = text
    .toLowerCase()
    .replace(/['’]/g, '')
    .replace(/\b(sign|log|check)[ -](in|on|out|off|up)\b/g, '$1$2');
  return joined.replace(/\d+/g, '0').match(/[\p{L}\d]+/gu) ?? [];
}

function meaningOf(word: string): string {
  return DEEDS.find((line) => line.includes(word))?.[0] ?? word.replace(/(?<=..)s$/, '');
}
