// `@skipping` is for the job "quick", and `@playing` for runs without it.
import { expect, test, TestCase } from 'selenaut';
import { show } from '../site.js';

const STYLE = `<style>
  @keyframes slide { to { translate: 200px } }
  .moved { margin-left: 200px; transition: margin-left 60s 60s }
  .sliding { animation: slide 60s 60s 2 forwards }
  .spinning { animation: slide 60s infinite }
  .paused { animation: slide 60s paused }
  #hovered:hover { animation: slide 60s 60s }
</style>`;
const TELL = `for (const name of ['transitionrun', 'transitionstart', 'transitionend', 'animationstart', 'animationend'])
  root.addEventListener(name, () => say(name));`;
const page = (html) => `${STYLE}${html}<script>const root = document; ${TELL}</script>`;

export class SkippedAnimations extends TestCase {
  static options = { tags: ['skipping'] };

  @test({ tags: ['ending'] })
  async testEndATransitionAndFireItsEvents() {
    const { find, out } = await show(this, page(`<button onclick="this.className = 'moved'">Go</button>`));
    await find('button').click();
    await expect(out).to.have.text('transitionrun transitionstart transitionend');
    expect(await find('button').evaluate((button) => getComputedStyle(button).marginLeft)).to.equal('200px');
  }

  @test({ tags: ['ending'] })
  async testEndADelayedAnimationThatAClassOrThePointerStarts() {
    const { find, out } = await show(
      this,
      page(`<button onclick="this.className = 'sliding'">Go</button><p id="hovered">Here</p>`),
    );
    await find('button').click();
    await expect(out).to.have.text('animationstart animationend');
    await find('#hovered').hover();
    await expect(out).to.have.text('animationstart animationend animationstart animationend');
  }

  @test({ tags: ['ending'] })
  async testEndAWebAnimation() {
    const start = `const a = this.animate({ opacity: 0.5 }, 60000); a.onfinish = () => say('event'); a.finished.then(() => say('promise'))`;
    const { find, out } = await show(this, `<button onclick="${start}">Go</button>`);
    await find('button').click();
    await expect(out).to.have.text('promise event');
  }

  async testLeaveAToastItsTime() {
    const { find } = await show(
      this,
      `<style>
        @keyframes fade { to { opacity: 0 } }
        @keyframes come-and-go { 0%, 100% { translate: 0 -200px } 1%, 99% { translate: 0 } }
        #fades { animation: fade .3s 60s forwards }
        #slides { position: fixed; top: 0; animation: come-and-go 60s -1s forwards }
      </style><p id="fades">Saving failed</p><p id="slides">Saving failed</p><p id="leaves" style="animation: fade .9s forwards">Bye</p>`,
    );
    await expect(find('#leaves')).not.to.be.visible();
    for (const toast of ['#fades', '#slides']) await expect(find(toast)).to.be.visible({ stays: 300 });
  }

  async testReachIntoShadowRootsAndFrames() {
    const fill = `const root = this.attachShadow({ mode: 'closed' }); ${TELL} root.innerHTML = style.innerHTML + '<p class=sliding>In</p>'`;
    const inner = `${STYLE}<button onclick="this.className = 'sliding'" onanimationend="this.textContent = 'Ended'">Go</button>`;
    const { find, out } = await show(
      this,
      `<template id="sheet">${STYLE}</template><div onclick="${fill.replace('style.', 'sheet.')}">Go</div><iframe src="{other}/inner"></iframe>`,
      { inner },
    );
    await find('div').click();
    await expect(out).to.have.text('animationstart animationend');
    await this.browser.frame('iframe').find('button').click();
    await expect(this.browser.frame('iframe').find('button')).to.have.text('Ended');
  }

  async testLeaveEndlessAndPausedOnesAndTimersAlone() {
    const start = `setTimeout(() => say('timer'), 60000);
      const loop = (count) => this.animate({ opacity: 0.5 }, 60000).finished.then(() => (count === 3 && say('looped'), loop(count + 1)));
      loop(1)`;
    const { find, out } = await show(
      this,
      `${STYLE}<i class="spinning">1</i><i class="paused">2</i><button onclick="${start}">Go</button>`,
    );
    await find('button').click();
    await expect(out).to.have.text('looped');
    const states = () => [...document.querySelectorAll('i')].map((each) => each.getAnimations()[0]?.playState);
    expect(await this.browser.evaluate(states)).to.eql(['running', 'paused']);
  }
}

export class PlayingAnimations extends TestCase {
  static options = { tags: ['playing', 'once'] };

  async testAreTheDefault() {
    const { find, out } = await show(this, page(`<button onclick="this.className = 'moved'">Go</button>`));
    await find('button').click();
    await expect(out).to.have.text('transitionrun', { stays: 200 });
  }
}
