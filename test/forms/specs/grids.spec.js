import { expect } from 'selenaut';
import { BRIEFLY, failure, show } from '../../conformance/site.js';

const cell = (role, column, text) => `<span role="${role}" aria-colindex="${column}">${text}</span>`;
const row = (index, ...cells) =>
  `<div role="row" aria-rowindex="${index}" style="height: 20px">${cells.join('')}</div>`;
const HEAD = row(1, cell('columnheader', 1, 'Name'));
const items = (count) =>
  Array.from({ length: count }, (_, at) => row(at + 2, cell('gridcell', 1, `Item ${at + 1}`))).join('');
const scroller = (height, rows, overflow = 'auto') =>
  `<div style="height: 100px; overflow: ${overflow}"><div role="rowgroup" style="height: ${height}px">${rows}</div></div>`;

describe('Table on grids', () => {
  it('follows the indexes of rows and columns, and joins pinned columns', async function () {
    await show(
      this,
      `<div role="grid" aria-rowcount="3" style="display: flex"><div role="rowgroup">${HEAD}
${row(3, cell('gridcell', 1, 'Mug'))}${row(2, cell('gridcell', 1, 'Kettle'))}</div>
<div role="rowgroup">${row(1, cell('columnheader', 3, 'Price'), cell('columnheader', 4, 'Stock'))}
${row(2, cell('gridcell', 4, '1'), cell('gridcell', 3, '29'))}${row(3, cell('gridcell', 4, '5'))}</div></div>`,
    );
    const table = this.browser.table('role=grid');
    expect(await table.rows()).to.eql([
      { Name: 'Kettle', Price: '29', Stock: '1' },
      { Name: 'Mug', Price: '', Stock: '5' },
    ]);
    await expect(table.row('Price', '29').cell('Name')).to.have.text('Kettle');
  });

  it('joins headers that are in a table of their own, but not two whole tables', async function () {
    await show(
      this,
      `<div id="both"><div><table id="head"><thead><tr><th>Name<th>Age</table></div>
<div><table id="body"><tr aria-hidden="true"><td style="padding: 0"><td style="padding: 0"><tr><td>Ada<td>36</table></div></div>
<div id="two"><table id="empty"><tr><th>A</table><table><tr><th>B<tr><td>b</table></div>`,
    );
    for (const root of ['#both', '#head', '#body'])
      expect(await this.browser.table(root).rows()).to.eql([{ Name: 'Ada', Age: '36' }]);
    expect(await this.browser.table('#empty').rows()).to.eql([]);
    expect(await failure(() => this.browser.table('#two').rows())).to.contain('is not a table');
  });

  it('says so when a virtual grid draws only some rows', async function () {
    await show(
      this,
      `<div role="grid" id="counted" aria-rowcount="101">${HEAD}${items(8)}</div>
<div role="grid" id="spaced">${HEAD}${scroller(2000, items(8), 'hidden')}</div>`,
    );
    for (const [root, part] of Object.entries({ '#counted': '8 of its 100 rows', '#spaced': '8 of its rows' })) {
      const table = this.browser.table(root);
      await expect(table).to.contain.rows([{ Name: 'Item 8' }]);
      expect(await failure(() => expect(table).not.to.contain.rows([{ Name: 'Item 50' }], BRIEFLY))).to.contain(part);
      expect(await failure(() => expect(table).to.have.rows(Array(8).fill({ Name: /Item/ }), BRIEFLY))).to.contain(
        part,
      );
    }
  });

  it('finds headers that come last, and does not take rows without a role for none', async function () {
    await show(
      this,
      `<div role="grid" id="last"><div role="row"><b role="cell">x</b></div><div role="row"><b role="columnheader">A</b></div></div>
<style>th, .line div { width: 100px; padding: 0 }</style><table cellspacing="0"><tr><th>A<th>B</table>
<div><div class="line" style="display: flex"><div>a</div><div>b</div></div></div>`,
    );
    expect(await this.browser.table('#last').rows()).to.eql([{ A: 'x' }]);
    expect(await failure(() => expect(this.browser.table('table')).to.have.rows([], BRIEFLY))).to.contain(
      'without a role',
    );
  });

  it('takes one page of several, or a grid that merely scrolls, as whole', async function () {
    await show(
      this,
      `<div role="grid" id="paged" aria-rowcount="101">${HEAD}${items(8)}</div><button aria-label="Next page">›</button>
<div role="grid" id="long">${HEAD}${scroller(400, items(20))}</div>`,
    );
    expect(await this.browser.table('#paged').rows()).to.have.length(8);
    expect(await this.browser.table('#long').rows()).to.have.length(20);
  });
});
