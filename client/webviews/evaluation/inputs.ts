import type { InputField } from '../../src/evaluation/messages';
import { element } from '../common/dom';

/** The form for request inputs. Text that has not been submitted yet survives a redraw. */
export class InputForm {
  readonly node = element('div', 'inputs');
  private edits = new Map<string, string>();

  constructor(private readonly run: () => void) {}

  show(fields: InputField[]): void {
    const focused = document.activeElement instanceof HTMLInputElement ? document.activeElement.name : undefined;
    this.node.replaceChildren(...fields.flatMap((field, index) => this.build(field, `input-${index}`)));
    const boxes = [...this.node.querySelectorAll('input')];
    const box = boxes.find((box) => box.ariaInvalid === 'true') ?? boxes.find((box) => box.name === focused);
    // The section may not be attached to the document yet.
    queueMicrotask(() => box?.focus());
  }

  takeEdits(): Record<string, string> {
    const edits = Object.fromEntries(this.edits);
    this.edits = new Map();
    return edits;
  }

  private build(field: InputField, id: string): HTMLElement[] {
    const label = Object.assign(element('label', 'code clip', field.key), { htmlFor: id, title: field.description ?? field.key });
    const box = Object.assign(element('input', field.given === undefined ? 'code' : 'code given'), {
      id,
      name: field.key,
      type: field.secret ? 'password' : 'text',
      value: this.edits.get(field.key) ?? field.text,
      placeholder: field.secret && field.saved ? 'saved as a secret' : (field.given ?? field.type ?? ''),
      title: field.description ?? '',
      spellcheck: false,
      ariaInvalid: String(field.missing),
    });
    box.addEventListener('input', () => this.edits.set(field.key, box.value));
    box.addEventListener('keydown', (event) => event.key === 'Enter' && !event.isComposing && this.run());
    return [label, box];
  }
}
