import { expect, TestCase } from 'selenaut';
import { failure, serve, show } from '../site.js';

const MEDIA = `['(prefers-color-scheme: dark)', '(prefers-reduced-motion: reduce)', 'print'].map((query) => matchMedia(query).matches)`;
const MAY_LOCATE = `navigator.permissions.query({ name: 'geolocation' }).then(({ state }) => state === 'granted')`;
const PLACE = `new Promise((resolve, reject) => navigator.geolocation.getCurrentPosition(({ coords }) => resolve([coords.latitude, coords.longitude]), ({ message }) => reject(new Error(message))))`;
const START = Date.parse('2031-05-01T09:00:00Z');
const HOUR = 3_600_000;
const HOURS_SINCE_START = `Math.floor((Date.now() - ${START}) / ${HOUR})`;

describe('Emulation', () => {
  it('changes media queries in this page, the next and a new window @media', async function () {
    const { self } = await show(this, '');
    await this.browser.emulate({ colorScheme: 'dark', reducedMotion: 'reduce' });
    expect(await this.browser.evaluate(MEDIA)).to.eql([true, true, false]);
    await this.browser.emulate({ reducedMotion: null });
    const tab = await this.browser.newWindow();
    for (const each of [this.browser, tab]) {
      await each.open(`${self}/index`);
      expect(await each.evaluate(MEDIA)).to.eql([true, false, false]);
    }
    await tab.emulate({ colorScheme: 'light', media: 'print' });
    expect(await this.browser.evaluate(MEDIA)).to.eql([false, false, true]);
  });

  it('gives a place, and grants and withdraws permissions @beyondW3c', async function () {
    await this.browser.emulate({ geolocation: { latitude: 47.5, longitude: -8 } });
    await show(this, '');
    expect(await this.browser.evaluate(PLACE)).to.eql([47.5, -8]);
    await this.browser.emulate({ permissions: [] });
    expect(await this.browser.evaluate(MAY_LOCATE)).to.equal(false);
    await this.browser.emulate({ permissions: ['geolocation'] });
    await (await this.browser.newWindow()).close();
    expect(await this.browser.evaluate(MAY_LOCATE)).to.equal(true);
  });

  it('leaves the place alone when another option changes @beyondW3c', async function () {
    await this.browser.emulate({ geolocation: { latitude: 10, longitude: 10 } });
    const watch = `navigator.geolocation.watchPosition(({ coords }) => say(coords.latitude), ({ code }) => say('error' + code))`;
    const { out } = await show(this, `<script>onload = () => ${watch}</script>`);
    await expect(out).to.have.text('10');
    await this.browser.emulate({ permissions: ['geolocation', 'notifications'] });
    await expect(out).to.have.text('10', { stays: 300 });
  });

  it('refuses what it does not know @once', async function () {
    const refusal = (options) => failure(() => this.browser.emulate(options));
    expect(await refusal({ colourScheme: 'dark' })).to.contain('Did you mean "colorScheme"?');
    expect(await refusal({ colorScheme: 'drak' })).to.contain('Did you mean "dark"?');
    expect(await refusal({ permissions: ['notification'] })).to.contain('Did you mean "notifications"?');
    expect(await refusal({ geolocation: { latitude: 91, longitude: 0 } })).to.contain('from -90 to 90, not 91');
  });
});

describe('The clipboard @clipboard', () => {
  it('gives what the page has copied, and holds what the page pastes', async function () {
    const { find, out } = await show(
      this,
      `<b>Grüße</b><button onclick="getSelection().selectAllChildren(this.previousSibling); say(document.execCommand('copy'))">Copy</button><textarea></textarea>`,
    );
    await find('button').click();
    await expect(out).to.have.text('true');
    expect(await this.browser.clipboard.read()).to.equal('Grüße');
    await this.browser.clipboard.write('<b>"a"\n${b}');
    await find('textarea').press('ControlOrMeta+v');
    await expect(find('textarea')).to.have.value('<b>"a"\n${b}');
    expect(await this.browser.windows()).to.have.length(1);
    expect(await failure(() => this.browser.clipboard.write(7))).to.contain('takes text, not number');
  });

  it('is empty in the next test', async function () {
    expect(await this.browser.clipboard.read()).to.equal('');
  });
});

describe('The clock @beyondW3c', () => {
  it('fires the timers that fall due, each at its time, and lasts across pages and frames @clock', async function () {
    await this.browser.clock.set(new Date(START));
    const { find, out, other } = await show(
      this,
      `<iframe src="next"></iframe><button onclick="setTimeout(() => say('soon'), 20)">Go</button><script>
        const at = (name) => say(name + ${HOURS_SINCE_START});
        clearTimeout(setTimeout(at, ${HOUR}, 'cleared'));
        setTimeout(at, ${9 * HOUR}, 'late');
        const every = setInterval(at, ${2 * HOUR}, 'every');
        (async () => {
          await new Promise((resolve) => setTimeout(resolve, ${HOUR}));
          await new Promise((resolve) => setTimeout(resolve, ${2 * HOUR}));
          at('chained');
        })();
      </script>`,
      { next: '' },
    );
    await find('button').click();
    await expect(out).to.have.text('soon');
    await this.browser.clock.advance(5 * HOUR);
    expect(await out.text()).to.equal('soon every2 chained3 every4');
    expect(await this.browser.frame('iframe').evaluate(HOURS_SINCE_START)).to.equal(5);
    for (const each of [this.browser, await this.browser.newWindow()]) {
      await each.open(`${other}/next`);
      expect(await each.evaluate(HOURS_SINCE_START)).to.equal(5);
    }
  });

  it('moves event stamps, the time origin and AbortSignal.timeout, and keeps dates what they are', async function () {
    await this.browser.clock.set(new Date(START));
    const { find, out } = await show(
      this,
      `<button onclick="say(Math.abs(event.timeStamp - performance.now()) < 60000)">Go</button>
      <script>window.signal = AbortSignal.timeout(${HOUR}); signal.onabort = () => say(signal.reason.name)</script>`,
    );
    await this.browser.clock.advance(2 * HOUR);
    await find('button').click();
    await expect(out).to.have.text('TimeoutError true');
    const facts = await this.browser.evaluate(() => {
      class Day extends Date {}
      const made = structuredClone(new Date(5));
      return [
        Math.abs(performance.timeOrigin + performance.now() - Date.now()) < 60_000,
        Object.getPrototypeOf(made) === Date.prototype && made.constructor === Date,
        new Day() instanceof Day && Math.abs(new Day() - Date.parse(Date())) < 60_000,
      ];
    });
    expect(facts).to.eql([true, true, true]);
  });

  it("leaves Selenaut's waiting alone, and refuses a time that is none", async function () {
    const { clock } = this.browser;
    expect(await failure(() => clock.advance(1))).to.contain('call clock.set(date) first');
    const { find } = await show(this, '');
    await clock.set('1999-12-31T12:00:00Z');
    expect(await this.browser.evaluate(() => new Date())).to.be.within(new Date('1999-12-31'), new Date('2000-01-01'));
    expect(await failure(() => find('#none').click({ timeout: 300 }))).to.contain('after 0.3 s');
    expect(await failure(() => clock.set('noon'))).to.contain('the date is a Date');
    expect(await failure(() => clock.advance(-1))).to.contain('a number of milliseconds');
  });
});

export class EmulationEndsWithTheTest extends TestCase {
  static options = { isolation: 'class', tags: ['beyondW3c'] };

  async testChanges() {
    await this.browser.open(`${(await serve({ index: '' })).self}/index`);
    const colorScheme = this.config.browser.name === 'firefox' ? undefined : 'dark';
    await this.browser.emulate({ colorScheme, geolocation: { latitude: 1, longitude: 2 } });
    await this.browser.clock.set(0);
    expect(await this.browser.evaluate(`Promise.all([${MAY_LOCATE}, Date.now() < ${HOUR}])`)).to.eql([true, true]);
  }

  async testFindsNone() {
    for (const page of ['the same', 'the next']) {
      expect(await this.browser.evaluate(MEDIA), page).to.eql([false, false, false]);
      expect(await this.browser.evaluate(MAY_LOCATE), page).to.equal(false);
      expect(await this.browser.evaluate('Date.now()'), page).to.be.closeTo(Date.now(), HOUR);
      await this.browser.reload();
    }
    expect(await this.browser.evaluate('`${setTimeout}`')).to.contain('native code');
  }
}
