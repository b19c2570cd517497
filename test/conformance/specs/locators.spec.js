import { By } from 'selenium-webdriver';
import { Component, expect, Page } from 'selenaut';
import { BRIEFLY, failure, show } from '../site.js';

const FORM = `
  <h2>Account</h2><a href="#" class="go">Read  <b>more</b></a>
  <label>User <input id="user" name="login" placeholder="Your name" data-testid="user-field"></label>
  <label for="country">Country <i aria-hidden="true">*</i></label><select id="country"><option>Norway</option></select>
  <span id="hint">Pin</span><input id="pin" type="password" aria-labelledby="hint">
  <button id="save">Save</button><button hidden>Save</button><input id="send" type="submit" value="Send">
  <div role="button" id="close" aria-label="Close" aria-expanded="true">x</div>
  <p id="odd" data-testid='a"b]\\'>He said "it's [fine]" \\ /x/</p>`;

describe('Locator strategies @engine', () => {
  it('find by each strategy', async function () {
    const { find } = await show(this, FORM);
    const wanted = {
      user: [
        '#user',
        'css=input#user',
        'id=user',
        'name=login',
        'identifier=login',
        'identifier=user',
        'label=User',
        'placeholder=Your name',
        'testid=user-field',
        'role=textbox[name="User"]',
        '//input[@name="login"]',
        '(//input)[1]',
        'xpath=//label/input',
        By.id('user'),
        By.name('login'),
        By.xpath('//label/input'),
      ],
      country: ['label=Country', 'label=Country *', 'role=combobox'],
      pin: ['label=Pin', 'label=/^pin$/i', 'role=textbox[name=Pin]'],
      save: ['role=button[name="Save"]', "role=button[name='Save']", 'role=button[name=/sav/i]'],
      send: ['text=Send', 'role=button[name="Send"]'],
      close: ['role=button[expanded]', 'label=Close'],
      odd: ['testid=a"b]\\', `text=He said "it's [fine]" \\ /x/`],
    };
    for (const [id, locators] of Object.entries(wanted)) {
      for (const locator of locators) expect(await find(locator).attribute('id'), String(locator)).to.equal(id);
    }
    for (const locator of [
      'link=Read more',
      'text=Read more',
      By.linkText('Read more'),
      By.partialLinkText('mor'),
      By.className('go'),
    ]) {
      await expect(find(locator)).to.have.attribute('class', 'go');
    }
    await expect(find('role=heading[level=2]')).to.have.text('Account');
  });

  it('match text whole, and take the smallest element', async function () {
    const { find } = await show(this, '<div><p><b id="b">Save</b></p></div><p>Save all</p><script>"Save"</script>');
    expect(await find('text=Save').attribute('id')).to.equal('b');
    expect(await find('text=Sav').count()).to.equal(0);
    expect(await find('text=/^Save/').count()).to.equal(2);
  });

  it('search open shadow roots, except by XPath', async function () {
    const { find, out } = await show(
      this,
      `<x-card id="card">Slotted</x-card><script>
        card.attachShadow({ mode: 'open' }).innerHTML = '<label>Note <input></label><button class="in"><slot></slot></button><x-deep></x-deep>';
        card.shadowRoot.querySelector('x-deep').attachShadow({ mode: 'open' }).innerHTML = '<em>Deep</em>';
        card.shadowRoot.querySelector('button').onclick = () => say('clicked');</script>`,
    );
    await find('label=Note').fill('x');
    await find('role=button[name="Slotted"]').click();
    await find('#card button.in').click();
    await expect(out).to.have.text('clicked clicked');
    await expect(find('#card').find('text=Deep')).to.be.visible();
    await expect(find('#card')).to.contain.text('Deep');
    await expect(find('//em')).to.have.count(0);
  });

  it('narrow by position, text and content', async function () {
    const { find } = await show(
      this,
      '<ul><li>Tea <b>new</b></li><li>Teapot</li><li hidden>Mug</li></ul><b>outside</b>',
    );
    const items = find('li');
    expect(await items.texts()).to.eql(['Tea new', 'Teapot', '']);
    await expect(items.nth(-2)).to.have.text('Teapot');
    await expect(items.last()).not.to.be.visible();
    expect([await items.nth(3).count(), await items.nth(-4).count(), await items.nth(-3).count()]).to.eql([0, 0, 1]);
    await expect(items.filter({ text: 'Tea' })).to.have.count(2);
    await expect(items.filter({ text: 'Tea', notText: /pot/ })).to.have.text('Tea new');
    await expect(items.filter({ has: 'b' })).to.have.count(1);
    await expect(items.filter({ visible: true })).to.have.count(2);
    await expect(items.first().find('//b')).to.have.text('new');
    expect(await (await items.all())[1].text()).to.equal('Teapot');
  });

  it("take an extension's strategy, which sees the page's scripts, and its commands", async function () {
    const { find, out } = await show(
      this,
      `<button id="b" onclick="say('hit')">B</button><script>widgets = { main: b }</script>`,
    );
    expect(await this.browser.commands.clickTwice('widget=main')).to.equal(2);
    await expect(out).to.have.text('hit hit');
    expect(await failure(() => find('nothing=x').click())).to.contain('its strategy must return elements');
    expect(await failure(() => this.browser.commands.clickTwise())).to.contain('Did you mean "clickTwice"?');
  });

  it('refuse a bad locator without waiting', async function () {
    const { find } = await show(this, FORM);
    expect(await failure(() => find('lable=User'))).to.contain('Unknown strategy "lable". Did you mean "label"?');
    for (const locator of ['div[', '//div[', 'role=button[nmae=x]', 'text=/(/', '//a/@href']) {
      const message = await failure(() => expect(find(locator)).not.to.be.visible());
      expect(message).to.contain('is not a usable locator').and.not.contain(' after ');
    }
  });
});

describe('Failure messages @engine', () => {
  it('offer near misses, with locators that work', async function () {
    const { find } = await show(this, FORM);
    const cases = {
      'role=button[name="Sand"]': 'send',
      'role=link[name="Send"]': 'send',
      'label=user': 'user',
      '#usr': 'user',
      'testid=user-feld': 'user',
      'label=Your name': 'user',
    };
    for (const [locator, id] of Object.entries(cases)) {
      const message = await failure(() => find(locator).click(BRIEFLY));
      expect(message).to.contain(`Cannot click ${locator} after 0.`).and.contain('no element matches');
      expect(await find(/ try (.*)/.exec(message)[1]).attribute('id'), message).to.equal(id);
    }
  });

  it('list every match when there are several', async function () {
    const { find, out } = await show(
      this,
      `<a class="x" onclick="say(1)">Archive</a><a class="x" onclick="say(2)">Erase</a>`,
    );
    const message = await failure(() => find('.x').click(BRIEFLY));
    expect(message).to.contain('2 elements match').and.contain('<a class="x">Erase</a>  try text=Erase');
    await expect(out).to.have.text('');
  });

  it('name the fields of pages and components', async function () {
    class Row extends Component {
      remove = this.find('button');
    }
    class ListPage extends Page {
      pay = this.find('#pay');
      rows = this.components(Row, 'li');
    }
    await show(
      this,
      '<li>Tea <button disabled>x</button></li><button id="pay">Pay</button><div id="wall" style="position:fixed;inset:0"><p style="height:100%;margin:0"></p></div>',
    );
    const page = new ListPage(this.browser);
    expect(await failure(() => page.pay.click(BRIEFLY))).to.match(
      /^Cannot click ListPage\.pay \(#pay\) after 0\.\d s\n {2}it is covered by <p> in <div id="wall">$/,
    );
    expect(await failure(() => page.rows.first().remove.click(BRIEFLY)))
      .to.contain('Row.remove (li.first() >> button)')
      .and.contain('it is disabled');
    expect(await failure(() => expect(page.rows.filter({ text: 'Mug' }).first()).to.be.visible(BRIEFLY)))
      .to.contain('ListPage.rows.filter({ text: "Mug" }).first()')
      .and.contain('<li>Tea x</li>');
  });
});
