import { expect } from 'chai';
import { useProject } from './project.js';

describe('configuration variables', () => {
  const project = useProject();

  it('come from let, then the environment, then .env', () => {
    Object.assign(process.env, { A: 'env', B: 'env' });
    project.write('.env', 'A=file\nB=file\nC=file');
    expect(project.settings({ let: { A: 'let' }, include: ['${A}', '${B}', '${C}'] }).select.include).to.eql([
      'let',
      'env',
      'file',
    ]);
    expect(process.env).to.eql({ A: 'env', B: 'env', C: 'file' });
  });

  it('come from a .env in UTF-16 with CRLF', () => {
    project.write('.env', Buffer.from('\uFEFFA=Grüße\r\nB="x # y"\r\n', 'utf16le'));
    expect(project.settings({ include: ['${A}', '${B}'] }).select.include).to.eql(['Grüße', 'x # y']);
  });

  it('pass over a folder named .env', () => {
    project.write('.env/pyvenv.cfg', '');
    expect(project.settings({ retries: 1 }).retries).to.equal(1);
  });

  it('have defaults and an escape, and are expanded once', () => {
    Object.assign(process.env, { EMPTY: '', RAW: '${EMPTY}' });
    const include = ['${EMPTY:-a}', '${X:-${Y:-b}}', '${X:-*.{ts,js}}', '$${X} $5', '${RAW}', '${toString:-c}'];
    expect(project.settings({ include }).select.include).to.eql(['a', 'b', '*.{ts,js}', '${X} $5', '${EMPTY}', 'c']);
  });

  it('give numbers and booleans', () => {
    const plan = project.plan({ let: { YES: true }, workers: '${N:-2}', forbidOnly: '${YES}' });
    expect([plan.workers, plan.variants[0].settings.forbidOnly]).to.eql([2, true]);
    process.env.N = 'many';
    expect(project.fault('{\n"workers": "${N}"}')).to.equal(
      'config/selenaut.json:2: "workers" must be a whole number, 1 or more, not "many".',
    );
  });

  it('leave a key out for an empty ${NAME:-}', () => {
    const settings = project.settings({
      timeout: '${T:-}',
      grid: '${G:-}',
      locale: '${L:-}',
      browsers: { chrome: { locale: 'fr' } },
    });
    expect(settings.timeout).to.equal(5000);
    expect(settings.browsers.chrome).to.include({ locale: 'fr' }).and.not.have.property('grid');
  });

  it("let a job's macro change those built on it", () => {
    const config = {
      let: { URL: 'http://${HOST}', HOST: 'a.test' },
      baseUrl: '${URL}',
      jobs: { b: { let: { HOST: 'b.test' } } },
    };
    expect(project.settings(config, { job: 'b' })).to.deep.include({
      baseUrl: 'http://b.test',
      let: { URL: 'http://b.test', HOST: 'b.test' },
    });
  });

  it("read the environment for a macro's own name", () => {
    process.env.STAGE = 'live';
    expect(project.settings({ let: { STAGE: '${STAGE:-test}' } }).let).to.eql({ STAGE: 'live' });
  });

  it('name a cycle', () => {
    expect(project.fault({ let: { A: '${B}', B: '${C}', C: '${B}' } })).to.equal(
      'config/selenaut.json:1: The "let" macros form a cycle: B -> C -> B.',
    );
    expect(project.fault({ let: { A: '${A}' }, out: '${A}' })).to.include('cycle: A -> A');
  });

  it('name a missing variable, its line and the nearest one', () => {
    project.write('.env', 'APP_URL=http://a.test');
    expect(project.fault('{\n"baseUrl": "${APP_ULR}"}')).to.equal(
      'config/selenaut.json:2: The variable APP_ULR is not set. Did you mean APP_URL? Set it in the environment, .env or "let", or write ${APP_ULR:-default}.',
    );
    expect(project.fault({ out: '${OPEN' })).to.include(':1: Malformed variable.');
  });

  it('may be missing where the run does not need them', () => {
    const config = { let: { A: '${GONE}' }, baseUrl: '${GONE}', jobs: { other: { retries: '${GONE}' } } };
    expect(project.settings(config, { baseUrl: 'http://a.test' })).to.deep.include({
      baseUrl: 'http://a.test',
      let: {},
    });
    expect(project.fault(config, { baseUrl: 'http://a.test', job: 'other' })).to.include('GONE is not set');
  });
});
