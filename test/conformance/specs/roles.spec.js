import { expect } from 'selenaut';
import { BRIEFLY, failure, show } from '../site.js';

describe('Roles @engine', () => {
  it('have the same names and states in every browser', async function () {
    const { find } = await show(
      this,
      `<style>#plural::after { content: "s" } #icon::before { content: "✕" / "Close" } #count::after { content: " " attr(data-n) }</style>
      <button id="spaced"><span>Add </span><span>to basket</span></button><button id="plural">Ticket</button>
      <button id="icon"></button><button id="count" data-n="3">Inbox</button><button id="tip"><i title="Delete"></i></button>
      <table><tr id="row"><th id="head">Oslo<td>3</table><div id="fallback" role="fancy Link">Next</div><b id="own" role="fancy">x</b>
      <img id="picture" alt="Cat" width="9" height="9"><input id="hint" placeholder="Town"><input id="pin" type="password" title="Pin">
      <label><input id="keep" type="radio"> Keep <input type="password" value="secret"></label>
      <input type="checkbox" id="some"><input type="checkbox" id="none"><script>some.indeterminate = true</script>
      <ul role="tree"><li role="treeitem">Leaf<li role="treeitem" id="shut" aria-expanded="false">Folder</ul>
      <details open><summary id="more">More</summary></details>
      <select size="3"><option id="small">Small<option hidden>Medium<optgroup hidden><option>Large</select>`,
    );
    const wanted = {
      'button[name="Add to basket"]': 'spaced',
      'button[name="Tickets"]': 'plural',
      'button[name="Close"]': 'icon',
      'button[name="Inbox 3"]': 'count',
      'button[name="Delete"]': 'tip',
      'row[name="Oslo 3"]': 'row',
      rowheader: 'head',
      link: 'fallback',
      img: 'picture',
      image: 'picture',
      'textbox[name="Town"]': 'hint',
      'textbox[name="Pin"]': 'pin',
      'radio[name="Keep"]': 'keep',
      'checkbox[checked=mixed]': 'some',
      'checkbox[checked=false]': 'none',
      'treeitem[expanded=false]': 'shut',
      'button[expanded]': 'more',
      option: 'small',
    };
    for (const [role, id] of Object.entries(wanted)) await expect(find(`role=${role}`)).to.have.attribute('id', id);
    await expect(find('role=fancy')).to.have.count(2);
    expect(await failure(() => find('role=checkbox[checked=yes]').count())).to.contain('one of true, false, mixed');
    expect(await failure(() => find('role=heading[level=two]').count())).to.contain('must be a number');
  });

  it('leave out what is inert or behind a modal dialog', async function () {
    const { find } = await show(
      this,
      `<button onclick="low.showModal()">Page</button><p inert><button>Inert</button></p>
      <div inert><dialog id="high"><button onclick="high.close()">High</button></dialog></div>
      <dialog id="low"><button onclick="high.showModal()">Low</button></dialog>`,
    );
    for (const name of ['Page', 'Low', 'High', 'Low']) {
      await expect(find('role=button')).to.have.text([name]);
      await find('role=button').click();
    }
    expect(await failure(() => find('role=button[name="Page"]').click(BRIEFLY))).to.contain('behind a modal dialog');
  });
});
