import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { expectShort, run, site } from '../runner/harness.js';
import { png, readImage } from '../support/images.js';
import { CLI, makeProject, selenaut, start } from '../support/project.js';
import { answering, deadUrl, servePages } from '../support/site.js';

const [RED, BLUE] = [
  [255, 0, 0, 255],
  [0, 0, 255, 255],
];
const page = (height) =>
  `<meta name="viewport" content="width=device-width"><body style="margin:0;background:red"><div style="height:${height - 40}px"></div><div id="box" style="width:120px;height:40px;background:blue"></div>`;
const piped = (cwd, file, args) =>
  start(cwd, 'sh', ['-c', 'file=$1; shift; "$@" < "$file"', 'sh', file, process.execPath, CLI, ...args]).done;

async function refuses(files, args, message) {
  const cwd = makeProject(files);
  const { code, output } = await selenaut(cwd, args);
  expectShort(output, message);
  expect([code, readdirSync(cwd)]).to.eql([2, Object.keys(files)]);
}

describe('selenaut shot', () => {
  let server;
  const cwd = makeProject({ 'local.html': page(100) });
  before(async () => (server = await servePages({ '/': page(2000), '/tall': page(17_000) })));
  after(() => server.close());
  const shot = async (source, out, ...flags) => {
    const { code, output } = await selenaut(cwd, ['shot', source, '--out', out, ...flags]);
    expect(code, output).to.equal(0);
    return readImage(path.join(cwd, out));
  };

  it('takes several devices at their sizes, with a contact sheet', async () => {
    const sheet = await shot(server.url, 'all.png', '--device', 'phone-portrait,tablet-landscape');
    const sizes = await Promise.all(
      ['phone-portrait', 'tablet-landscape'].map(
        async (name) => (await readImage(path.join(cwd, `all-${name}.png`))).size,
      ),
    );
    expect(sizes).to.eql([
      [375, 667],
      [960, 600],
    ]);
    expect([sheet.size[0], sheet.at(100, 300), sheet.at(900, 300)]).to.eql([375 + 960 + 72, RED, RED]);
    const label = Array.from({ length: 100 }, (_, x) => sheet.at(24 + x, 34)[0]);
    expect(Math.min(...label)).to.be.below(100);
  });

  it('takes a size, a scale, a whole page and an element, in each format', async () => {
    expect(await shot(server.url, 'a.jpg', '--size', '400x300', '--scale', '2', '--quality', '50')).to.deep.include({
      format: 'jpeg',
      size: [800, 600],
    });
    expect(await shot(server.url, 'a.webp', '--element', '#box')).to.deep.include({ format: 'webp', size: [120, 40] });
    const whole = await shot(`${server.url}/tall`, 'a.png', '--size', '200x300', '--full-page');
    expect([whole.size, whole.at(5, 16_990)]).to.eql([[200, 17_000], BLUE]);
  });

  it('takes a local file, and standard input', async () => {
    expect((await shot('local.html', 'file.png')).at(5, 80)).to.eql(BLUE);
    expect((await piped(cwd, 'local.html', ['shot', '-', '--out', 'piped.png'])).code).to.equal(0);
    expect((await readImage(path.join(cwd, 'piped.png'))).at(5, 80)).to.eql(BLUE);
  });

  it('refuses bad input, and leaves no file', async () => {
    await refuses(
      {},
      ['shot', server.url, '--out', 'a.png', '--device', 'phone-portait'],
      'Did you mean "phone-portrait"?',
    );
    await refuses({}, ['shot', server.url, '--out', 'a.gif'], 'a.gif must end in');
    await refuses({}, ['shot', server.url, '--out', 'a.png', '--element', '#no', '--timeout', '100'], 'picture of #no');
    await refuses({}, ['shot', 'no such page', '--out', 'a.png'], 'is not a usable URL or file');
    await refuses({}, ['shot', await deadUrl(), '--out', 'a.png'], 'ERR_CONNECTION_REFUSED');
    await refuses({}, ['shot', `${server.url}/tall`, '--out', 'a.webp', '--full-page'], 'too tall for WEBP');
  });
});

describe('selenaut preview', () => {
  const LONG = 'A long paragraph. '.repeat(8).trim();
  const PLAIN = `<title> Plain\n page </title><link rel="image_src" href="/linked.png"><p>Short</p><p hidden>${LONG} hidden</p><p>${LONG}</p>${['49x80', '50x150', '50x151', '200x100'].map((size) => `<img src="/${size}.png">`).join('')}`;
  let server;
  before(async () => {
    server = await servePages((url) => {
      const [, width, height] = /(\d+)x(\d+)/.exec(url) ?? [];
      if (width)
        return async (request, response) =>
          answering(200, { 'content-type': 'image/png' }, await png(+width, +height, () => BLUE))(request, response);
      const tagged = (request, response) =>
        answering(
          200,
          { 'content-type': 'text/html' },
          `<title>No</title><meta name="twitter:title" content="No"><meta property="og:title" content="<b>For ${request.headers['user-agent']}"><meta name="description" content="No"><meta name="twitter:description" content="Yes"><meta property="og:image" content="200x100.png"><meta property="og:image" content="file:///a.png"><img src="/60x60.png">`,
        )(request, response);
      return { '/plain': PLAIN, '/tagged': tagged }[url];
    });
  });
  after(() => server.close());
  const plainCard = () => ({
    title: 'Plain page',
    description: LONG,
    images: ['linked', '50x150', '200x100'].map((name) => `${server.url}/${name}.png`),
  });

  it('takes the tags first, as the chosen user agent, and draws the card', async () => {
    const cwd = makeProject();
    const { output } = await selenaut(cwd, [
      'preview',
      `${server.url}/tagged`,
      '--json',
      '--user-agent',
      'Bot',
      '--out',
      'card.png',
    ]);
    expect(JSON.parse(output)).to.eql({
      title: '<b>For Bot',
      description: 'Yes',
      images: [`${server.url}/200x100.png`],
    });
    const card = await readImage(path.join(cwd, 'card.png'));
    expect([card.size[0], card.at(300, 100)]).to.eql([600, BLUE]);
  });

  it('falls back on the page, from a URL, from given HTML and in a spec', async () => {
    const cwd = makeProject({ 'a.html': PLAIN });
    expect(JSON.parse((await selenaut(cwd, ['preview', `${server.url}/plain`, '--json'])).output)).to.eql(plainCard());
    expect(
      JSON.parse((await piped(cwd, 'a.html', ['preview', '-', '--json', '--base-url', server.url])).output),
    ).to.eql(plainCard());
    const spec = `import { note } from '../notes.mjs'; it('previews', async function () { await this.browser.open('${server.url}/plain'); note('card', await this.browser.preview()); });`;
    expect((await run(site({ 'specs/a.spec.js': spec }))).notes('card')).to.eql([plainCard()]);
  });

  it('refuses a page that is not there', () =>
    refuses({}, ['preview', `${server.url}/none`, '--out', 'a.png'], 'answered 404'));
});

describe('selenaut images', () => {
  const place = (x, y) => [x, y, 0, 255];

  it('slices nine parts', async () => {
    const cwd = makeProject({ 'a.png': await png(20, 10, place) });
    expect(
      (await selenaut(cwd, ['images', 'slice', 'a.png', '--border', '1,2,3,4', '--prefix', 'out/p'])).code,
    ).to.equal(0);
    const parts = {};
    for (const name of readdirSync(path.join(cwd, 'out')))
      parts[name] = await readImage(path.join(cwd, 'out', name)).then(
        ({ size, at }) => `${size.join('x')} from ${at(0, 0).slice(0, 2)}`,
      );
    expect(parts).to.eql({
      'p-tl.png': '4x1 from 0,0',
      'p-t.png': '14x1 from 4,0',
      'p-tr.png': '2x1 from 18,0',
      'p-l.png': '4x6 from 0,1',
      'p-c.png': '14x6 from 4,1',
      'p-r.png': '2x6 from 18,1',
      'p-bl.png': '4x3 from 0,7',
      'p-b.png': '14x3 from 4,7',
      'p-br.png': '2x3 from 18,7',
    });
  });

  it('combines, with an index of offsets', async () => {
    const cwd = makeProject({ 'a.png': await png(4, 2, () => RED), 'b.png': await png(2, 3, () => BLUE) });
    for (const [layout, size, x, y] of [
      ['horizontal', [6, 3], 4, 0],
      ['vertical', [4, 5], 0, 2],
    ]) {
      await selenaut(cwd, ['images', 'combine', 'a.png', 'b.png', '--layout', layout, '--out', 'all.png']);
      const image = await readImage(path.join(cwd, 'all.png'));
      expect([image.size, image.at(0, 0), image.at(x, y), image.at(3, 2)[3]]).to.eql([size, RED, BLUE, 0]);
      expect(JSON.parse(readFileSync(path.join(cwd, 'all.json'), 'utf8')).images[1]).to.eql({
        file: 'b.png',
        x,
        y,
        width: 2,
        height: 3,
      });
    }
  });

  it('refuses bad input, and leaves no file', async () => {
    const files = { 'a.png': await png(4, 4, place), 'b.png': 'text' };
    await refuses(files, ['images', 'slice', 'a.png', '--border', '2'], 'leaves no centre');
    await refuses(files, ['images', 'slice', 'a.png', '--border', '1,2'], '--border: The value must be one number');
    await refuses(files, ['images', 'combine', 'a.png', 'b.png', '--out', 'c.png'], 'b.png is not an image');
    await refuses(files, ['images', 'combine', 'a.png', '--out', 'a.png'], 'would be overwritten');
  });
});
