import { defineExtension } from 'selenaut';

export default defineExtension({
  locators: {
    widget: (name) => [window.widgets[name]],
    nothing() {
      return ['text'];
    },
  },
  commands: {
    async clickTwice(browser, locator) {
      await browser.find(locator).click();
      await browser.find(locator).click();
      return 2;
    },
  },
});
