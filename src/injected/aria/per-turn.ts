/** Keeps the answers of a search that covers the whole page, until the engine next lets the page run. */
export function perTurn<Key, Answer>(search: (key: Key) => Answer): (key: Key) => Answer {
  let answers: Map<Key, Answer> | undefined;
  const forget = async () => {
    // Not queueMicrotask, which the page may have faked.
    // eslint-disable-next-line @typescript-eslint/await-thenable
    await undefined;
    answers = undefined;
  };
  return (key) => {
    if (!answers) {
      answers = new Map();
      void forget();
    }
    if (!answers.has(key)) answers.set(key, search(key));
    return answers.get(key) as Answer;
  };
}
