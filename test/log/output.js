/** What `work` writes to stdout and stderr. */
export async function outputOf(work) {
  const output = { stdout: '', stderr: '' };
  const originals = Object.keys(output).map((name) => [name, process[name].write]);
  for (const [name] of originals) process[name].write = (text) => Boolean((output[name] += text));
  try {
    await work();
  } finally {
    for (const [name, write] of originals) process[name].write = write;
  }
  return output;
}

export function entryOf(level, ...items) {
  return { level, time: new Date(0), offset: 1500, source: 'page', items };
}
