// Those of SelBlocks' commands that do not steer the test.
import type { NodeMethod } from './node-methods.js';

/** Without a condition to choose by, the file must have one row. */
const loadRow: NodeMethod = async (session, file, condition) => {
  const rows = session.data.rows(file);
  if (condition === '' && rows.length !== 1)
    throw new Error(`${file} has ${rows.length} rows. Choose one in the value cell, as in name=="Ada".`);
  for (const row of rows) {
    Object.assign(session.variables, row);
    if (condition === '' || (await session.evaluate(condition)) === true) return;
  }
  throw new Error(`no row of ${file} has ${condition}`);
};

export const SELBLOCKS_METHODS: Record<string, NodeMethod> = {
  doLoadJsonVars: loadRow,
  doLoadXmlVars: loadRow,
  doLoadVars: loadRow,
};
