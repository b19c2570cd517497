import { defineExtension } from 'selenaut';

declare module 'selenaut' {
  interface Commands {
    /** Signs in through the API, which is quicker than the form. */
    signInAs(user: string): Promise<void>;
  }
}

export default defineExtension({
  locators: {
    // cell=Kettle|Price finds the cell under the heading "Price" in the row that starts with "Kettle".
    cell(value, root) {
      const [rowName, heading] = value.split('|');
      const textOf = (cell?: Element) => cell?.textContent.trim();
      return [...root.querySelectorAll('table')].flatMap((table) => {
        const column = [...(table.rows[0]?.cells ?? [])].findIndex((cell) => textOf(cell) === heading);
        return [...table.rows]
          .filter((row) => textOf(row.cells[0]) === rowName)
          .flatMap((row) => row.cells[column] ?? []);
      });
    },
  },

  commands: {
    async signInAs(browser, user: string) {
      await browser.open('/sign-in');
      const status = await browser.evaluate(
        async (body) =>
          (await fetch('/api/session', { method: 'POST', headers: { 'content-type': 'application/json' }, body }))
            .status,
        JSON.stringify({ user, password: process.env.SHOP_PASSWORD ?? 'secret' }),
      );
      if (status >= 400) throw new Error(`The shop did not let ${user} in: HTTP ${status}`);
    },
  },
});
