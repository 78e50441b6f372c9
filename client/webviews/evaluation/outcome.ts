import type { EvaluationView } from '../../src/evaluation/messages';
import type { EvaluationError, EvaluationResult, SourceLocation } from '../../src/protocol';
import { button, element, notice, renderMessage } from '../common/dom';
import { isWrite } from './steps';

/** The notice to show instead of a value, or undefined if the run has a value to show. */
export function outcome(view: EvaluationView, open: (location: SourceLocation) => void): HTMLElement | undefined {
  const { result, operation } = view;
  const missing = view.inputs.filter((input) => input.missing).map((input) => input.key);
  if (!result) return notice('info', view.wrote ? 'Cancelled. The write may have reached the store.' : 'Cancelled.');
  if (missing.length > 0) return notice('info', ...renderMessage(askFor(missing)));
  if (result.error) return errorNotice(result, result.error, open);
  if (result.status === 'miss') return notice('info', 'No value. Nothing is stored or loaded for this key, and it has no default.');
  if (operation === 'get') return undefined;
  if (operation === 'exists') return notice('info', result.value ? 'The key exists.' : 'The key does not exist in any store.');
  if (!result.trace.some(isWrite))
    return notice('info', operation === 'set' ? 'This key has no store, so nothing was set.' : 'There is nothing to delete.');
  if (!view.wrote) return notice('info', 'Nothing was changed. The trace shows the dry run.');
  if (operation === 'set') return notice('info', 'The value was set.');
  return notice('info', result.value ? 'The value was deleted.' : 'The store did not contain the key.');
}

function askFor(keys: string[]): string {
  const names = new Intl.ListFormat('en').format(keys.map((key) => `\`${key}\``));
  return `This key needs ${names}. Fill in the ${keys.length > 1 ? 'fields' : 'field'} and press Enter.`;
}

function errorNotice(result: EvaluationResult, error: EvaluationError, open: (location: SourceLocation) => void): HTMLElement {
  const link = (text: string, location?: SourceLocation) =>
    location ? button('link code', () => open(location), text) : element('span', 'code', text);
  const locationOf = (key: string) => result.trace.find((step) => step.action === 'get' && step.key === key)?.location;
  const chain = error.chain && error.chain.length > 1 ? error.chain : [];
  const { location } = error;
  return notice(
    'error',
    element('div', '', ...renderMessage(error.reason ?? error.message)),
    error.help && element('div', 'help', ...renderMessage(error.help)),
    chain.length > 0 && element('div', 'chain', ...chain.flatMap((key, index) => [index > 0 && ' → ', link(key, locationOf(key))])),
    element(
      'div',
      'muted',
      [error.kind, error.cause].filter(Boolean).join(' · '),
      location && ' at ',
      location && link(`${decodeURIComponent(location.uri.split('/').pop() ?? '')}:${location.line}`, location),
    ),
  );
}
