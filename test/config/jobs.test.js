import { expect } from 'chai';
import { listJobs } from '../../src/config/load.js';
import { useProject } from './project.js';

describe('jobs', () => {
  const project = useProject();

  it('merge objects and let the later parent win', () => {
    const jobs = {
      a: { retries: 1, timeout: 1, tags: ['a'], pageErrors: { action: 'warn' } },
      b: { retries: 2, tags: ['b'], pageErrors: { allow: ['x'] } },
      c: { extend: ['a', 'b'] },
    };
    const settings = project.settings({ jobs }, { job: 'c' });
    expect(settings).to.deep.include({ retries: 2, timeout: 1, pageErrors: { action: 'warn', allow: ['x'] } });
    expect(settings.select.tags).to.eql([['b']]);
    expect(project.settings({ jobs }, { job: 'c', tag: ['x', 'y'] }).select.tags).to.eql([['x', 'y']]);
  });

  it('can swap the kind of web server', () => {
    const config = {
      webServer: { command: 'go', url: 'http://a.test' },
      jobs: { a: { webServer: { static: 'www' } } },
    };
    expect(project.settings(config, { job: 'a' }).webServer).to.eql({ static: project.path('www') });
  });

  it('run other jobs, under their own settings', () => {
    const jobs = {
      a: { retries: 1, timeout: 1, workers: 4, out: 'a' },
      b: { workers: 2, variants: { locale: ['de', 'fr'] } },
      both: { run: ['a', 'b'] },
      all: { run: ['a', 'both'], retries: 3 },
    };
    const plan = project.plan({ jobs }, { job: 'all' });
    expect(plan.variants.map(({ label, settings }) => [label, settings.retries, settings.timeout])).to.eql([
      ['job=a', 3, 1],
      ['job=both/a', 3, 1],
      ['job=both/b, locale=de', 3, 5000],
      ['job=both/b, locale=fr', 3, 5000],
    ]);
    expect(plan).to.include({ workers: 2, out: project.path('reports') });
  });

  it('name cycles and unknown jobs', () => {
    expect(project.fault({ jobs: { a: { extend: 'b' }, b: { run: ['a'] } } })).to.equal(
      'config/selenaut.json:1: The jobs form a cycle: a -> b -> a.',
    );
    expect(project.fault('{"jobs": {"smoke": {},\n"b": {"extend": "smok"}}}')).to.equal(
      'config/selenaut.json:2: Unknown job "smok". Did you mean "smoke"?',
    );
  });

  it('are listed without their variables', () => {
    project.write(
      'config/selenaut.json',
      '{"baseUrl": "${GONE}", "jobs": {"b": {"description": "B"}, "a": {"extend": "b"}}}',
    );
    expect(listJobs({}, project.root)).to.eql([{ name: 'b', description: 'B' }, { name: 'a' }]);
  });
});

describe('variants', () => {
  const project = useProject();
  const matrix = {
    let: { T: 'a' },
    baseUrl: 'http://${T}.test',
    variants: { browser: ['chrome', 'firefox'], T: ['x', 'y'] },
  };

  it('cover every combination', () => {
    expect(
      project.plan(matrix).variants.map(({ label, settings }) => [label, settings.browser, settings.baseUrl]),
    ).to.eql([
      ['browser=chrome, T=x', 'chrome', 'http://x.test'],
      ['browser=chrome, T=y', 'chrome', 'http://y.test'],
      ['browser=firefox, T=x', 'firefox', 'http://x.test'],
      ['browser=firefox, T=y', 'firefox', 'http://y.test'],
    ]);
  });

  it('are pinned by a flag or a job', () => {
    expect(project.labels(matrix, { browser: 'edge' })).to.eql(['T=x', 'T=y']);
    const plan = project.plan({ ...matrix, jobs: { one: { let: { T: 'z' } } } }, { browser: 'edge', job: 'one' });
    expect(plan.variants.map(({ label, settings }) => [label, settings.browser, settings.baseUrl])).to.eql([
      ['', 'edge', 'http://z.test'],
    ]);
  });

  it('come from a list in --browser', () => {
    const labels = project.labels({ variants: { browser: ['safari'] } }, { browser: 'edge, chrome,edge' });
    expect(labels).to.eql(['browser=edge', 'browser=chrome']);
  });

  it("put a channel or grid over the alias's own", () => {
    const config = {
      browsers: { chrome: { channel: 'cdp' } },
      variants: { channel: ['bidi'], grid: ['', 'http://g.test'] },
    };
    const seen = project
      .plan(config)
      .variants.map(({ label, settings: { browsers } }) => [label, browsers.chrome.channel, browsers.chrome.grid?.url]);
    expect(seen).to.eql([
      ['channel=bidi, grid=(local)', 'bidi', undefined],
      ['channel=bidi, grid=http://g.test', 'bidi', 'http://g.test'],
    ]);
  });

  it('have unique labels without secrets', () => {
    const variants = { baseUrl: ['http://ada:label-pw1@a.test'], API_TOKEN: ['label-t1', 'label-t2'] };
    expect(project.labels({ let: { API_TOKEN: '' }, variants })).to.eql([
      'baseUrl=http://a.test, API_TOKEN=***',
      'baseUrl=http://a.test, API_TOKEN=*** #2',
    ]);
  });

  it('refuse an unknown or empty axis, and too many combinations', () => {
    expect(project.fault({ jobs: { unused: { variants: { locales: ['de'] } } } })).to.include(
      'Unknown variant axis "locales". Did you mean "locale"?',
    );
    expect(project.fault({ variants: { browser: [] } })).to.include('"browser" must hold at least one value');
    const values = [...Array(17).keys()];
    expect(project.fault({ let: { A: 0, B: 0 }, variants: { A: values, B: values } })).to.equal(
      'config/selenaut.json:1: This makes 289 variants, and a run may have 256 at most.',
    );
  });
});
