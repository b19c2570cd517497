import { expect } from 'selenaut';
import { BRIEFLY, failure, show } from '../site.js';

const PAGE = `<p id="t" class="a">One\n two&nbsp;<b hidden>secret</b><br>three</p><p id="h" hidden>Gone</p><input id="v" value=" a  b">
  <button id="off" disabled>x</button><input id="c" type="checkbox" checked><li>a</li><li>b</li>`;

describe('Assertions @engine', () => {
  // [locator, words, name, arguments], each of which holds on PAGE.
  const HOLDING = [
    ['#t', 'have', 'text', 'One two  three'],
    ['#t', 'have', 'text', /^one/i],
    ['#t', 'contain', 'text', 'two'],
    ['li', 'have', 'text', ['a', /b/]],
    ['#v', 'have', 'value', ' a  b'],
    ['li', 'have', 'count', 2],
    ['#t', 'have', 'attribute', 'class', 'a'],
    ['#t', 'be', 'visible'],
    ['#v', 'be', 'enabled'],
    ['#c', 'be', 'checked'],
  ];
  const NOT_HOLDING = [
    ['#t', 'have', 'text', 'One'],
    ['#t', 'contain', 'text', 'secret'],
    ['#h', 'have', 'text', 'Gone'],
    ['li', 'have', 'text', ['b', 'a']],
    ['#v', 'have', 'value', 'a b'],
    ['li', 'have', 'count', 1],
    ['#t', 'have', 'attribute', 'title', /.*/],
    ['#h', 'be', 'visible'],
    ['#nothing', 'be', 'visible'],
    ['#off', 'be', 'enabled'],
  ];

  it('pass exactly when they hold, with and without not', async function () {
    const { find } = await show(this, PAGE);
    for (const [cases, holds] of [
      [HOLDING, true],
      [NOT_HOLDING, false],
    ]) {
      for (const [locator, word, name, ...args] of cases) {
        const assert = (negated) =>
          (negated ? expect(find(locator)).not : expect(find(locator))).to[word][name](...args, { timeout: 0 });
        await assert(!holds);
        expect(await failure(() => assert(holds))).to.match(/^Expected /);
      }
    }
  });

  it('do not let a missing or doubled element pass a negation', async function () {
    const { find } = await show(this, PAGE);
    for (const assert of [
      (e) => e.text('x', BRIEFLY),
      (e) => e.value('x', BRIEFLY),
      (e) => e.enabled(BRIEFLY),
      (e) => e.checked(BRIEFLY),
    ]) {
      expect(await failure(() => assert(expect(find('#typo')).not.to.have))).to.contain('no element matches');
    }
    expect(await failure(() => expect(find('li')).not.to.have.text('x', BRIEFLY))).to.contain('2 elements match');
    expect(await failure(() => expect(find('#t')).not.to.be.checked())).to.contain('is not a check box');
    expect(await failure(() => expect(find('#v')).not.to.have.text('x'))).to.contain('use .to.have.value');
  });

  it('refuse what could never fail', async function () {
    const { find } = await show(this, PAGE);
    const mistakes = [
      (e) => e.to.exist,
      (e) => e.to.be.ok,
      (e) => e.not.to.equal('x'),
      (e) => e.not.to.contain('x'),
      (e) => e.not.to.be.empty,
    ];
    for (const mistake of mistakes)
      expect(await failure(() => mistake(expect(find('#typo'))))).to.contain('the locator itself');
    expect(await failure(() => expect(find('#t')).to.have.attribute('class', undefined))).to.contain('is undefined');
    expect(await failure(() => expect(find('#t')).to.be.visible(false))).to.contain('.not.to.be.visible()');
    const containingNothing = [
      () => expect(find('#t')).to.contain.text(''),
      () => expect(find('#t')).to.contain.innerText(''),
      () => expect(find('#t')).to.contain.value(''),
      () => expect(find('#t')).to.contain.attribute('id', ''),
      () => expect(find('#t')).to.contain.css('color', ''),
      () => expect(find('#t')).to.have.text(new RegExp('')),
      () => expect(this.browser).to.contain.title(''),
      () => expect(this.browser).to.contain.url(''),
      () => expect(this.browser).to.have.url(new RegExp('')),
    ];
    for (const check of containingNothing) expect(await failure(check), `${check}`).to.contain('could never fail');
    expect(await failure(() => expect('text').to.have.text('text'))).to.contain('an assertion on a locator');
  });

  it('say what was wanted and found', async function () {
    const { find } = await show(this, PAGE);
    const message = await failure(() => expect(find('#t')).to.have.text('Two', BRIEFLY));
    expect(message).to.match(
      /^Expected #t to have text after 0\.\d s\n {2}wanted "Two"\n {2}found {2}"One two three"$/,
    );
    expect(await failure(() => expect(find('#h')).to.have.text('Gone', BRIEFLY))).to.contain(
      'it is hidden (display: none), with the text "Gone"',
    );
  });

  it('wait through a change and a navigation', async function () {
    const { find, self } = await show(
      this,
      `<button onclick="setTimeout(() => (location = 'next?wait=200'), 200)">Go</button>`,
      {
        next: `<p id="late">…</p><script>setTimeout(() => { late.textContent = 'Here'; document.title = 'Done' }, 200)</script>`,
      },
    );
    await find('button').click();
    await expect(find('#late')).to.have.text('Here');
    await expect(this.browser).to.have.title('Done');
    await expect(this.browser).to.have.url(`${self}/next?wait=200`);
    await expect(this.browser).to.contain.url('next?');
    await expect(this.browser).to.contain.text('Here');
  });

  it('look at the page that a click leads to, not the one it leaves @waitsForNavigation', async function () {
    const leaving =
      '<a href="next?wait=150">Link</a><form action="next"><input type="hidden" name="wait" value="150"><button>Send</button></form>';
    const { find, self } = await show(this, leaving, { next: '<p class="error">Refused</p>' });
    for (const locator of ['a', 'button', 'a', 'button']) {
      await find(locator).click();
      expect(await failure(() => expect(find('.error')).not.to.be.visible(BRIEFLY))).to.contain('Refused');
      await this.browser.open(`${self}/index`);
    }
  });

  it('do not judge a page that has arrived only in part', async function () {
    const half = (_, response) => {
      response
        .writeHead(200, { 'content-type': 'text/html' })
        .write(`<!doctype html><title>Half</title><li>a</li>${' '.repeat(2000)}`);
      setTimeout(() => response.end('<li>b</li>'), 400);
    };
    const { find } = await show(this, '<a href="half">Go</a>', { half });
    await find('a').click();
    await expect(this.browser).to.have.title('Half');
    expect(await find('li').count()).to.equal(2);
  });
});
