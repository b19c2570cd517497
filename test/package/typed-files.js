// What a user writes beyond the template. Each expected error would vanish if a type decayed to `any`.
export const TYPED_FILES = {
  'extensions/greet.ts': `
    import { defineExtension } from 'selenaut';

    declare module 'selenaut' {
      interface Commands {
        greeting(name: string): Promise<string>;
      }
    }

    export default defineExtension({
      locators: { tag: (value, root) => root.querySelectorAll(value) },
      commands: { greeting: async (browser, name: string) => (await browser.title()) + ' greets ' + name },
    });`,

  'specs/typed.spec.ts': `
    import { expect, TestCase } from 'selenaut';
    import { GreeterPage } from '../pages/greeter.page.js';

    describe('Types', () => {
      it('reach this.browser and the commands', async function () {
        const page: GreeterPage = await this.open(GreeterPage);
        const text: string = await this.browser.commands.greeting('Ada');
        expect(text).to.equal('Greeter greets Ada');
        await expect(page.find('tag=form')).to.have.count(1);
      });

      it.skip('refuse mistakes', async function () {
        // @ts-expect-error: no such method
        await this.browser.opne('/');
        // @ts-expect-error: the name is a string
        await this.browser.commands.greeting(1);
        // @ts-expect-error: no such command
        await this.browser.commands.farewell();
        // @ts-expect-error: a count is a number
        await expect(this.browser.find('p')).to.have.count('1');
        // @ts-expect-error: an element has no title
        await expect(this.browser.find('p')).to.have.title('Greeter');
        // @ts-expect-error: the result is a number
        const text: string = await this.browser.evaluate((n) => n + 1, 1);
        // @ts-expect-error: no such method on a WebDriver
        (await this.browser.driver()).fly();
      });
    });

    // @ts-expect-error: tags are a list
    export abstract class Mistagged extends TestCase { static options = { tags: 'smoke' }; }`,
};
