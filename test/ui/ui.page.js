import { expect, Page } from 'selenaut';

export class UiPage extends Page {
  tree = this.find('role=tree');
  rows = this.tree.find('role=treeitem');
  search = this.find('label=Search');
  statusFilter = this.find('role=combobox[name="Status"]');
  tagFilter = this.find('label=Tag');
  pauseMode = this.find('label=When to pause');
  summary = this.find('#summary');
  message = this.find('#message');
  liveSteps = this.find('label=Steps so far').find('li');
  picture = this.find('#picture');
  answers = this.find('role=log');
  line = this.find('label=A line of code');
  trace = this.frame('title=Trace');
  patch = this.find('label=Patch');
  ready = this.tree;

  button(name) {
    return this.find(`role=button[name="${name}"]`);
  }

  /** `name` begins the row's name, which goes on with its status. */
  row(name) {
    return this.tree.find(`[aria-label^="${name}"]`);
  }

  async press(name) {
    await expect(this.button(name)).to.be.enabled();
    await this.button(name).click();
  }

  async run(name) {
    await this.row(name).click();
    await this.press('Run');
  }

  async enter(code) {
    await expect(this.button('Continue')).to.be.enabled();
    await this.line.fill(code);
    await this.line.press('Enter');
  }

  /** The colour in the middle of the live picture, as red, green and blue. */
  colourShown() {
    return this.picture.find('img').evaluate((image) => {
      const canvas = new OffscreenCanvas(1, 1).getContext('2d');
      canvas.drawImage(image, -image.naturalWidth / 2, -image.naturalHeight / 2);
      return [...canvas.getImageData(0, 0, 1, 1).data.slice(0, 3)];
    });
  }
}
