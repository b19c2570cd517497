const escape = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/** One row on each line, so that the n-th command is on line n + 1. */
export const rows = (...commands) =>
  commands
    .map(
      ([command, target = '', value = '']) =>
        `<tr>${[command, target, value].map((cell) => `<td>${escape(cell)}</td>`).join('')}</tr>`,
    )
    .join('\n');

export const table = (...commands) => `<html><body><table>\n${rows(...commands)}\n</table></body></html>`;

export const suite = (...links) =>
  `<table>\n${links.map((link) => `<tr><td><a href="${link}">${link}</a></td></tr>`).join('\n')}\n</table>`;

/** `tests` maps names to commands, each `[command, target, value, more]`. */
export function side(tests, rest = {}) {
  const commandsOf = (commands) =>
    commands.map(([command, target = '', value = '', more]) => ({ command, target, value, ...more }));
  return JSON.stringify(
    {
      ...rest,
      tests: Object.entries(tests).map(([name, commands]) => ({ id: name, name, commands: commandsOf(commands) })),
    },
    null,
    2,
  );
}

/** As Katalon Recorder exports a suite. `tests` maps names to commands. */
export function katalon(tests) {
  const withChoices = (commands) =>
    rows(...commands).replace(/(?<=<tr><td>[^<]*<\/td><td>)([^<]*)/g, '$1<datalist><option>$1</option></datalist>');
  const tables = Object.entries(tests).map(
    ([name, commands]) =>
      `<table><thead><tr><td colspan="3">${name}</td></tr></thead><tbody>\n${withChoices(commands)}\n</tbody></table>`,
  );
  return `<html><body>${tables.join('\n')}</body></html>`;
}

/** UI.Vision's. */
export const macro = (...commands) =>
  JSON.stringify(
    { Commands: commands.map(([Command, Target = '', Value = '']) => ({ Command, Target, Value })) },
    null,
    2,
  );
