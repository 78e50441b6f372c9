import './style.css';
import type { EvaluationMessage, EvaluationView } from '../../src/evaluation/messages';
import type { SourceLocation } from '../../src/protocol';
import { button, type Child, element, icon, iconButton, notice, compact } from '../common/dom';
import { connect } from '../common/host';
import { InputForm } from './inputs';
import { outcome } from './outcome';
import { callCounts, duration, totalMs, warningSummary } from './steps';
import { clipboardText, valueTree } from './valueTree';
import { waterfall } from './waterfall';

const send = connect<EvaluationView, EvaluationMessage>(render);
const open = (location: SourceLocation) => send({ type: 'open', location });
const copy = (text: string) => send({ type: 'copy', text });
const run = (reveal = shown?.revealed ?? false) => send({ type: 'run', reveal, inputs: form.takeEdits() });

// The controls are created once, so that they keep the keyboard focus across redraws.
const title = element('h1', 'code clip');
const runButton = iconButton('debug-restart', 'Run Again', () => run());
const cancelButton = iconButton('debug-stop', 'Cancel', () => send({ type: 'cancel' }));
const revealButton = iconButton('eye', 'Reveal Secrets', () => run(!shown?.revealed));
const saveButton = iconButton('beaker', 'Save as Test', () => send({ type: 'saveTest' }));
const graphButton = iconButton('type-hierarchy-sub', 'Show Dependency Graph', () => send({ type: 'showGraph' }));
const profileButton = Object.assign(
  button('link', () => send({ type: 'selectProfile' })),
  { title: 'Select Profile' },
);
const summary = Object.assign(element('span'), { role: 'status' });
const warnings = element('span', 'warnings');
const progress = Object.assign(element('div', 'progress'), { role: 'progressbar', ariaLabel: 'Evaluating' });
const staleNotice = notice(
  'warning',
  'The manifests have changed since this run. ',
  button('link', () => run(), 'Run again'),
);
const form = new InputForm(() => run());
const inputSection = section('Request inputs', form.node);
const results = element('div', 'results');
let shown: EvaluationView | undefined;

function render(view: EvaluationView): void {
  if (!shown) {
    const toolbar = element(
      'div',
      'toolbar',
      title,
      element('span', 'spacer'),
      runButton,
      cancelButton,
      revealButton,
      saveButton,
      graphButton,
    );
    document.body.append(
      element('header', '', toolbar, element('div', 'summary muted', profileButton, summary, warnings), progress),
      staleNotice,
      inputSection,
      results,
    );
  }
  const previous = shown;
  shown = view;
  staleNotice.hidden = !view.stale || view.phase === 'idle';
  if (previous?.run === view.run && previous.phase === view.phase) return;

  const running = view.phase === 'running';
  Object.assign(document.body.dataset, { phase: view.phase, run: view.run });
  renderHeader(view, running);
  inputSection.hidden = view.inputs.length === 0;
  form.show(view.inputs);
  // While a key is re-evaluated its last result stays visible, dimmed, unless it shows revealed secrets.
  const keep = previous?.key === view.key && previous.operation === view.operation && !previous.revealed;
  if (!running) results.replaceChildren(...compact(resultSections(view)));
  else if (!keep) results.replaceChildren();
}

function renderHeader(view: EvaluationView, running: boolean): void {
  const trace = view.result?.trace ?? [];
  const statistics = trace.length > 0 ? [duration(totalMs(trace)), ...callCounts(trace)] : [];
  const facts = running ? ['running…'] : statistics;
  title.replaceChildren(...compact([view.operation !== 'get' && element('span', 'muted', `${view.operation} `), view.key]));
  profileButton.replaceChildren(icon('server-environment'), view.profile ?? 'No profile');
  summary.textContent = ['', view.wrote ? 'real write' : 'dry run', ...facts].join(' · ');
  const warned = view.inputs.some((input) => input.missing) ? undefined : warningSummary(trace);
  warnings.replaceChildren(...(warned ? [' · ', element('span', '', icon('warning'), warned)] : []));
  progress.hidden = !running;
  cancelButton.disabled = !running;
  saveButton.disabled = !view.result;
  saveButton.hidden = revealButton.hidden = view.operation !== 'get';
  revealButton.title = revealButton.ariaLabel = view.revealed ? 'Hide Secrets' : 'Reveal Secrets';
  revealButton.replaceChildren(icon(view.revealed ? 'eye-closed' : 'eye'));
}

function resultSections(view: EvaluationView): Child[] {
  if (view.phase === 'idle')
    return [
      notice(
        'info',
        'The profile has changed. ',
        button('link', () => run(), view.profile ? `Run in ${view.profile}` : 'Run'),
      ),
    ];
  const { result } = view;
  const value = result?.value;
  // Hide the trace while an input is missing: its errors would be misleading.
  const hasMissingInput = view.inputs.some((input) => input.missing);
  return [
    outcome(view, open) ??
      section(
        'Value',
        valueTree(value, copy),
        iconButton('copy', 'Copy Value', () => copy(clipboardText(value))),
      ),
    result && result.trace.length > 0 && !hasMissingInput && section('Trace', waterfall(result, open, copy)),
  ];
}

function section(heading: string, body: HTMLElement, action?: HTMLElement): HTMLElement {
  return element('section', '', element('div', 'toolbar', element('h2', '', heading), element('span', 'spacer'), action), body);
}
