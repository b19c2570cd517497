// The entry of `pages write`. It is bundled into a function of the users' `locators`, and sent only for that.
import '../form/strategies';
import '../strategies/built-in';
import { lineage, selectDeep } from '../dom';
import { fieldsOf } from '../form/fields';
import { isPasswordField, isVisible } from '../state';
import { registerCustomStrategies, type Strategy } from '../strategies/registry';
import { pathData } from '../suggest/addresses';
import { wordsFor } from '../suggest/naming';
import type { ExistingField, Survey, SurveyRequest } from './format';
import { itemMembers } from './item-members';
import { isEachItem, matchesOf, standsFor } from './known-fields';
import { isFieldOf, MemberSurvey } from './members';

declare const locators: Record<string, Strategy>;
declare const api: { survey: typeof survey };

registerCustomStrategies(locators);

function coverage(existing: ExistingField[]): (element: Element) => boolean {
  const matched = (covers: ExistingField['covers']) =>
    existing.filter((field) => field.covers === covers).flatMap(({ query }) => matchesOf(query));
  const [single, whole, forms] = [matched('itself'), new Set(matched('inside')), matched('fields')];
  const inForms = forms.flatMap((form) => fieldsOf(form).flatMap(({ controls }) => controls));
  return (element) =>
    lineage(element).some((each) => whole.has(each)) ||
    single.some((match) => standsFor(match, element)) ||
    isFieldOf(element, inForms);
}

function survey({ root, existing, components }: SurveyRequest): Survey {
  const roots = root ? matchesOf(root).filter(isVisible) : [document.body];
  const isCovered = coverage(existing);
  const isList = roots.length > 1 || root?.some(isEachItem);
  const whole = roots[0] && !isList ? new MemberSurvey(roots[0], isCovered, components) : undefined;
  return {
    members: whole?.members() ?? itemMembers(roots, isCovered),
    rootCount: roots.length,
    rootWords: roots[0] ? wordsFor(roots[0], true) : '',
    leftOut: whole?.leftOut ?? 0,
    hasPasswordField: selectDeep(document, 'input').some((each) => isPasswordField(each) && isVisible(each)),
    pathData: pathData(),
  };
}

api.survey = survey;
