import { eventually, expect } from 'selenaut';
import { By, locateWith } from 'selenium-webdriver';
import { BRIEFLY, failure, show } from '../site.js';

const NOW = { timeout: 0 };

describe('More ways to find and check @engine', () => {
  it('alt=, title=, or, hasNot and relative locators', async function () {
    const { find } = await show(
      this,
      `<img alt="Our logo" title="Home" width="20" height="20"><ul><li>Tea <b>new</b></li><li>Milk</li></ul>
       <table><tr><td>a<td id="b">b<td>c<tr><td>d<td>e<td>f</table>`,
    );
    await expect(find('alt=Our logo').or('title=/^Ho/')).to.have.count(1);
    await expect(
      find('#none')
        .or(find('li').filter({ hasNot: 'b' }))
        .or('b'),
    ).to.have.text(['new', 'Milk']);
    const cells = () => locateWith(By.css('td'));
    await expect(find(cells().below(By.id('b')).toRightOf(find('#b')))).to.have.text('f');
    await expect(find('table').find(cells().straightBelow(By.id('b')))).to.have.text('e');
    await expect(find(cells().below(By.id('b'))).first()).to.have.text('e');
    const misses = [
      [find('alt=Our lgoo'), 'near misses'],
      [find('#none').or('#nor'), 'no element matches either locator'],
      [find('li').filter({ hasNot: 'xpath=.' }), 'no element passes the filter'],
      [find(cells().above(By.id('b'))), 'none of the 6 that match is in that place'],
      [find(cells().near(By.css('li'))), '2 elements match By(css selector, li)'],
    ];
    for (const [locator, message] of misses) expect(await failure(() => locator.text(NOW))).to.contain(message);
    expect(() => find('a').or(this.browser.frame('iframe').find('a'))).to.throw('one window and frame');
  });

  it('class, css, states, lists and values', async function () {
    const { find } = await show(
      this,
      `<p id="p" class="note is-new" style="color: red; margin: 0; --gap: 4px">x</p><i hidden></i><input id="on"><input id="ro" readonly><input id="off" disabled>
       <ul><li>Green tea<li>Milk<li>Brown sugar</ul><select multiple><option selected>a<option>b<option value="3" selected>c</select>`,
    );
    expect(await find('select').values()).to.eql(['a', '3']);
    // Each holds, and then fails with .not or another value.
    const cases = [
      ['#p', 'have', 'class', ['is-new note'], ['new'], 'found  "note is-new"'],
      ['#p', 'have', 'class', [/^is-/], [/^was-/], 'wanted /^was-/'],
      ['#p', 'have', 'css', ['color', '#f00'], ['color', 'blue'], 'found  "rgb(255, 0, 0)"'],
      ['#p', 'have', 'css', ['marginTop', 0], ['colour', 'red'], 'no CSS property colour'],
      ['#p', 'have', 'css', ['--gap', '4px'], ['display', 'blok'], '"blok" is no value of display'],
      ['li', 'contain', 'text', [['tea', /sugar/]], [['sugar', 'tea']], 'found  ["Green tea", "Milk", "Brown sugar"]'],
      ['select', 'have', 'values', [['3', 'a']], [['a']], 'found  ["a", "3"]'],
      ['select', 'contain', 'value', [['a']], [['b']], 'wanted ["b"]'],
    ];
    for (const [locator, word, name, right, wrong, message] of cases) {
      const to = (negated) => (negated ? expect(find(locator)).not : expect(find(locator))).to[word];
      await to(false)[name](...right);
      await failure(() => to(true)[name](...right, NOW));
      expect(await failure(() => to(false)[name](...wrong, NOW))).to.contain(message);
    }
    const states = [
      ['present', 'i', '#none', 'no element matches'],
      ['disabled', '#off', '#ro', 'it is enabled'],
      ['editable', '#on', '#ro', 'it is read-only'],
      ['editable', '#on', '#off', 'it is disabled'],
    ];
    for (const [state, yes, no, message] of states) {
      await expect(find(yes)).to.be[state]();
      await expect(find(no)).not.to.be[state]();
      expect(await failure(() => expect(find(no)).to.be[state](NOW))).to.contain(message);
      await failure(() => expect(find(yes)).not.to.be[state](NOW));
    }
    expect(await failure(() => expect(find('#p')).not.to.be.editable())).to.contain('is not a field');
    expect(await failure(() => expect(find('#none')).not.to.contain.text(['a'], NOW))).to.contain('no element matches');
    expect(await failure(() => expect(find('#p')).to.have.class('a', { stay: 1 }))).to.contain('Did you mean "stays"?');
    expect(await failure(() => find('#p').values())).to.contain('is not a <select>');
  });

  it('outline', async function () {
    const { find } = await show(
      this,
      `<nav aria-label="Main"><ul><li><a href="#">Home</a><li>Sold <b>out</b></ul></nav><p hidden>No</p><p aria-hidden="true">No</p>
       <main><h2>Sign in</h2>Or <a href="#">join</a><label>User <input value="ada"></label><input type="password" aria-label="Key" value="hunter2">
       <input type="checkbox" aria-label="Stay" checked><button disabled>Go</button></main>`,
    );
    const menu = ['navigation "Main"', '  list', '    listitem', '      link "Home"', '    listitem: Sold out'];
    expect(await find('nav').outline()).to.equal(menu.join('\n'));
    const whole = await this.browser.outline();
    expect(whole.split('\n').slice(5, -1)).to.eql([
      'main',
      '  heading "Sign in" [level=2]',
      '  text: Or',
      '  link "join"',
      '  textbox "User": ada',
      '  textbox "Key"',
      '  checkbox "Stay" [checked]',
      '  button "Go" [disabled]',
    ]);
    await expect(this.browser).to.have.outline(whole);
    await expect(this.browser).to.have.outline(`
      navigation
        link /^Ho/
        text: Sold out
      button "Go"`);
    const wrong = {
      'main\n  link "Home"': 'found\n    navigation "Main"',
      'button\nlink': 'wanted',
      'link "Home"\nlink "Home"': 'wanted',
      'checkbox [checked=false]': 'checkbox "Stay" [checked]',
      buton: '"buton" is no role',
      'button Go': 'cannot be read',
    };
    for (const [text, message] of Object.entries(wrong))
      expect(await failure(() => expect(this.browser).to.have.outline(text, NOW))).to.contain(message);
  });

  it('stays goes on looking, and eventually repeats', async function () {
    const { find } = await show(this, '<p id="error" hidden>No</p><form><input name="a"></form>');
    await expect(find('#error')).not.to.be.visible({ stays: 100 });
    const stays = { stays: 20_000 };
    await this.browser.evaluate('void setInterval(() => (error.hidden = !error.hidden), 300)');
    expect(await failure(() => expect(find('#error')).not.to.be.visible(stays))).to.match(
      /did not stay so.*\n.*is visible/,
    );

    let tries = 0;
    expect(await eventually(() => ++tries === 3 && find('form').count())).to.equal(1);
    expect(await failure(() => eventually(() => expect(tries).to.equal(4), BRIEFLY))).to.match(
      /after 0.3 s\n.*3 to equal 4/,
    );
    expect(await failure(() => eventually(() => tries++ < 6, stays))).to.match(/did not stay so.*\n.*it gave false/);
  });
});
