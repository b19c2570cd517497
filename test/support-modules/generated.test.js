import { expect } from 'chai';
import { isStable } from '../../src/support/generated.js';

describe('The rule for generated names', () => {
  it('trusts what people write', () => {
    const names =
      'pay user_name red-ui-palette addressLine1 oauth2-login i18n-menu saveAsPdf URLInput MuiButton-root h1 faq';
    expect(names.split(' ').filter((name) => !isStable(name))).to.eql([]);
  });

  it('doubts what frameworks and databases write', () => {
    const names = `:r5: «r1» _r_2_ mui-12 ember123 _aria_auto_id_4 react-select-2-input mat-input-0 60476540ce1b2b69 css-abcdef
      sc-bdVaJa kQzXbP Button_root__a1B2c select2-x7f2-container 3f2504e0-4f89-11d3-9a0c-0305e82c3301 j_idt12 vs1__combobox`;
    expect(names.split(/\s+/).filter(isStable)).to.eql([]);
  });
});
