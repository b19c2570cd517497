// The entry of the code for page objects: writing, storing, checking and repairing them. It is bundled into a function of the users' `locators`, and sent only for that.
import '../form/strategies';
import '../strategies/built-in';
import { lineage, selectDeep } from '../dom';
import { fieldsOf } from '../form/fields';
import { isPasswordField, isVisible } from '../state';
import { registerCustomStrategies, type Strategy } from '../strategies/registry';
import { pathData } from '../suggest/addresses';
import { wordsFor } from '../suggest/naming';
import { coverageOf, markControls } from './coverage';
import { diagnose } from './diagnose';
import type { ExistingField, ScreenApi, Survey, SurveyRequest } from './format';
import { appeared } from './interest';
import { itemMembers } from './item-members';
import { countOf, isEachItem, matchesOf, standsFor } from './known-fields';
import { isFieldOf, MemberSurvey } from './members';
import { partPrints, structureOf } from './prints';
import { readingOf } from './reading';
import { search } from './search';

declare const locators: Record<string, Strategy>;
declare const api: ScreenApi;

registerCustomStrategies(locators);

function coveredBy(existing: ExistingField[]): (element: Element) => boolean {
  const matched = (covers: ExistingField['covers']) =>
    existing.filter((field) => field.covers === covers).flatMap(({ query }) => matchesOf(query));
  const [single, whole, forms] = [matched('itself'), new Set(matched('inside')), matched('fields')];
  const inForms = forms.flatMap((form) => fieldsOf(form).flatMap(({ controls }) => controls));
  return (element) =>
    lineage(element).some((each) => whole.has(each)) ||
    single.some((match) => standsFor(match, element)) ||
    isFieldOf(element, inForms);
}

function survey({ root, existing, components, most }: SurveyRequest): Survey {
  const roots = root ? matchesOf(root).filter(isVisible) : [document.body];
  const isCovered = coveredBy(existing);
  const isList = roots.length > 1 || root?.some(isEachItem);
  const whole = roots[0] && !isList ? new MemberSurvey(roots[0], isCovered, components, most) : undefined;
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
api.look = (query) => ({
  url: location.href,
  structure: structureOf(),
  parts: query.length > 0 ? partPrints(query) : undefined,
});
api.count = (queries) => queries.map(countOf);
api.diagnose = diagnose;
api.coverage = coverageOf;
api.mark = markControls;
api.read = ({ queries, within }) => {
  const roots = within && new Set(matchesOf(within));
  const isInside = (element: Element) => !roots || lineage(element).some((each) => roots.has(each));
  return queries.map((query) => readingOf(matchesOf(query).filter(isInside)));
};
api.appeared = (existing) => appeared(coveredBy(existing));
api.search = search;
