import { expect } from 'chai';
import { table } from '../selenese/files.js';
import { makeProject, selenaut } from '../support/project.js';
import { buildApp } from './build-app.js';

const STATUS = 'qxh=app:status';
const TABLE = 'qxh=*/qx.ui.table.Table';
const SAVE = 'qxhv=*/[@label=^Save$]';
const says = (text) => ['waitForText', STATUS, text];
const test = (...commands) =>
  table(['open', '/fixture/index.html'], ['setTimeout', '10000'], says('ready'), ...commands);

const SAVE_LOCATORS = [
  SAVE,
  'qxh=qx.ui.container.Composite/child[1]/child[-2]',
  'qxh=*/[@userData=role:^prim]',
  'qx=form/save',
  'qxp=form//div[@id="save"]',
  'qxidv=save',
  'qxhybrid=qx=form&&qxhv=qx.ui.form.Button',
  'qxscript=qx.core.Init.getApplication().getUserData("form").getUserData("save")',
];

const TESTS = {
  locators: test(
    ...SAVE_LOCATORS.map((locator) => ['assertAttribute', `${locator}@id`, 'save']),
    ['assertElementNotPresent', 'qxh=*/[@label=^Nothing$]'],
    ['assertElementNotPresent', 'qxid=form/nothing'],
  ),
  form: test(
    ['qxType', 'qxid=form/name', 'Ada'],
    ['qxTypeKeys', 'qxid=form/name', '!'],
    ['qxClick', SAVE],
    says('saved Ada!'),
    ['qxClickAt', SAVE, 'button=right,shiftKey=true'],
    says('menu true'),
    ['qxExecute', SAVE],
    says('saved Ada!'),
    ['assertQxEnabled', SAVE],
    ['assertNotQxEnabled', 'qxh=*/[@label=Delete]'],
    ['assertQxObjectFunction', `${SAVE} ; getLabel`, 'Save'],
    ['assertRunInContext', `${SAVE} ; return this.getUserData('role')`, 'primary'],
  ),
  menu: test(
    ['qxClick', 'qxh=*/[@label=File]'],
    ['qxClick', 'qxh=*/[@label=File]/[@menu]/[@label=Export]'],
    says('exported'),
  ),
  tree: test(['qxClick', 'qxh=*/qx.ui.tree.Tree/*/[@label=Mugs]'], says('chose Mugs')),
  table: test(
    ['assertQxTableRowCount', TABLE, '100'],
    ['qxTableClick', TABLE, 'row=60,colName=Name'],
    ['waitForQxTableSelectedRowData', TABLE, 'exact:[[40,"Item 60"]]'],
    ['qxTableClick', TABLE, 'cellValue=Item 2'],
    ['waitForQxTableSelectedRowData', TABLE, 'exact:[[98,"Item 2"]]'],
    ['qxEditTableCell', TABLE, 'row=3,colId=name,type=Edited'],
    ['waitForQxTableValue', `${TABLE} ; row=3,col=1`, 'Edited'],
    ['qxTableHeaderClick', TABLE, 'col=0'],
    ['waitForQxTableValue', `${TABLE} ; row=0,colId=number`, '1'],
  ),
  'drag-to-widget': test(['qxDragAndDropToObject', 'qxh=*/[@value=Card]', 'qxh=*/[@value=Bin]'], says('dropped')),
  'drag-by-pixels': test(['qxDragAndDrop', 'qxh=*/[@value=Card]', '+150,0'], says('dropped')),
};

describe('selenaut/qooxdoo, on a real application @extended', () => {
  let run;
  before(async function () {
    this.timeout(900_000);
    const config = {
      webServer: { static: await buildApp() },
      extensions: ['selenaut/qooxdoo'],
      specs: ['*.html', '*.spec.ts'],
    };
    const spec = `import { expect, TestCase } from 'selenaut';
      export class InAClass extends TestCase {
        async testSaves() {
          await this.browser.open('/fixture/index.html');
          await this.browser.find('qxid=form/name').fill('Grace', { timeout: 20000 });
          await this.browser.commands.qxClick('${SAVE}');
          await expect(this.browser.find('${STATUS}')).to.have.text('saved Grace');
        }
      }`;
    const files = Object.fromEntries(Object.entries(TESTS).map(([name, html]) => [`${name}.html`, html]));
    run = await selenaut(makeProject({ 'config/selenaut.json': config, 'class.spec.ts': spec, ...files }), ['run']);
  });

  for (const name of [...Object.keys(TESTS), 'InAClass']) {
    it(name, () => {
      const result = run.results?.tests.find(({ className }) => className === name);
      expect(
        result?.status,
        result?.attempts[0]?.errors.map(({ message }) => message).join('\n') ?? run.output,
      ).to.equal('passed');
    });
  }
});
