import type { EvaluationView } from '../../src/evaluation/messages';
import type { EvaluationError, EvaluationResult, Place } from '../../src/protocol';
import { button, element, notice, prose } from '../common/dom';
import { isWrite } from './steps';

/** What to say in place of a value. Undefined where the run has a value to show. */
export function outcome(view: EvaluationView, open: (place: Place) => void): HTMLElement | undefined {
  const { result, operation } = view;
  const missing = view.inputs.filter((input) => input.missing).map((input) => input.key);
  if (!result) return notice('info', view.wrote ? 'Cancelled. The write may have reached the store.' : 'Cancelled.');
  if (missing.length > 0) return notice('info', ...prose(askFor(missing)));
  if (result.error) return failure(result, result.error, open);
  if (result.status === 'miss') return notice('info', 'No value. Nothing is stored or loaded for this key, and it has no default.');
  if (operation === 'get') return undefined;
  if (operation === 'exists') return notice('info', result.value ? 'The key exists.' : 'The key does not exist: no store holds it.');
  if (!result.trace.some(isWrite)) return notice('info', operation === 'set' ? 'Nothing was set: this key has no store.' : 'There is nothing to delete.');
  if (!view.wrote) return notice('info', 'Nothing was changed. The trace shows what would have been.');
  return notice('info', operation === 'set' ? 'The value was set.' : result.value ? 'The value was deleted.' : 'The store did not hold the key.');
}

function askFor(keys: string[]): string {
  const names = new Intl.ListFormat('en').format(keys.map((key) => `\`${key}\``));
  return `This key needs ${names}. Fill in the ${keys.length > 1 ? 'fields' : 'field'} and press Enter.`;
}

function failure(result: EvaluationResult, error: EvaluationError, open: (place: Place) => void): HTMLElement {
  const link = (text: string, place?: Place) => (place ? button('link code', () => open(place), text) : element('span', 'code', text));
  const placeOf = (key: string) => result.trace.find((step) => step.action === 'get' && step.key === key)?.location;
  const chain = error.chain && error.chain.length > 1 ? error.chain : [];
  const { location } = error;
  return notice('error',
    element('div', '', ...prose(error.reason ?? error.message)),
    error.help && element('div', 'help', ...prose(error.help)),
    chain.length > 0 && element('div', 'chain', ...chain.flatMap((key, index) => [index > 0 && ' → ', link(key, placeOf(key))])),
    element('div', 'muted',
      [error.kind, error.cause].filter(Boolean).join(' · '),
      location && ' at ',
      location && link(`${decodeURIComponent(location.uri.split('/').pop() ?? '')}:${location.line}`, location)));
}
