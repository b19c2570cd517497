import { expect } from 'chai';
import { describePlan } from '../../src/config/describe.js';
import { looksSecret } from '../../src/log/secret-names.js';
import { redact } from '../../src/log/secrets.js';
import { useProject } from './project.js';

describe('secrets in the configuration', () => {
  const project = useProject();

  it('are hidden in logs and in the description', () => {
    project.write('.env', 'DB_PASSWORD=hush-env\nSHOP_NAME=open-shop');
    process.env.CI_TOKEN = 'hush-var';
    const plan = project.plan({
      let: { apiKey: 'hush-let' },
      baseUrl: 'http://ada:hush%2Durl@a.test/?token=hush-query',
      browsers: { chrome: { userAgent: '${CI_TOKEN}', capabilities: { 'v:options': { accessKey: 'hush-cap' } } } },
      grids: {
        a: { url: 'http://g.test', username: 'ada', password: 'hush-grid' },
        b: { url: 'http://g.test', headers: { Authorization: 'Bearer hush-head' } },
      },
    });
    for (const kind of ['env', 'var', 'let', 'url', 'query', 'cap', 'grid', 'head'])
      expect(redact(`hush-${kind}`), kind).to.equal('***');
    expect(redact('open-shop')).to.equal('open-shop');
    expect(describePlan(plan)).not.to.include('hush');
    const shown = JSON.parse(describePlan(plan));
    expect(shown.grids.a.headers).to.eql({ authorization: '***' });
    expect(shown.variants[0].settings).to.include({ baseUrl: 'http://ada:***@a.test/?token=***', timeout: 5000 });
  });

  it('leave the description valid JSON when they look like numbers', () => {
    const shown = JSON.parse(describePlan(project.plan({ let: { PIN_SECRET: 9182736 }, timeout: 9182736 })));
    expect(shown.variants[0].settings).to.deep.include({ let: { PIN_SECRET: '***' }, timeout: 9182736 });
  });

  it('stay out of messages about malformed values', () => {
    expect(project.fault({ baseUrl: 'http://ada:ab/cd#ef@a.test' })).to.match(
      /percent-encoded, not "http:\/\/a.test"\.$/,
    );
    expect(project.fault({}, { grid: 'ada:abcdef@g.test' })).to.match(/not "g.test"\.$/);
    expect(project.fault({ grids: { a: { password: 123456 } } })).to.match(/"password" must be text in quotes\.$/);
  });

  it('are told by their names', () => {
    const secret = ['PASSWORD', 'dbPass', 'DB_PWD', 'SAUCE_KEY', 'accessKey', 'APIKEY', 'GH_TOKEN_2', 'BASIC_AUTH'];
    const open = ['PWD', 'bypass', 'AUTHOR', 'PASS_RATE', 'TOKEN_URL', 'PASSWORD_FILE', 'keyboard', 'tokenizer'];
    expect([...secret, ...open].filter(looksSecret)).to.eql(secret);
  });
});
