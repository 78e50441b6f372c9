// DOM helpers. The webviews create all nodes through these, so a string always becomes a text node, never markup.

export type Child = Node | string | false | undefined;

export const compact = (children: Child[]) => children.filter((child): child is Node | string => Boolean(child));

export function element<K extends keyof HTMLElementTagNameMap>(tag: K, className = '', ...children: Child[]): HTMLElementTagNameMap[K] {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...compact(children));
  return node;
}

/** Renders a server message, in which backticks mark code. */
export function renderMessage(text: string): Child[] {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? element('code', '', part) : part));
}

export function svg<K extends keyof SVGElementTagNameMap>(tag: K, attributes: Record<string, string> = {}): SVGElementTagNameMap[K] {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  return node;
}

export function icon(name: string, className = ''): HTMLElement {
  return Object.assign(element('span', `codicon codicon-${name} ${className}`), { ariaHidden: 'true' });
}

export function button(className: string, action: () => void, ...children: Child[]): HTMLButtonElement {
  const node = element('button', className, ...children);
  node.addEventListener('click', (event) => {
    event.stopPropagation();
    action();
  });
  return node;
}

export function iconButton(name: string, label: string, action: () => void): HTMLButtonElement {
  return Object.assign(button('action', action, icon(name)), { title: label, ariaLabel: label });
}

export function notice(kind: 'info' | 'warning' | 'error', ...children: Child[]): HTMLElement {
  return Object.assign(element('div', `notice ${kind}`, icon(kind), element('div', '', ...children)), {
    role: kind === 'error' ? 'alert' : 'status',
  });
}

/** The class that gives an element its client's colour. */
export function clientClass(client?: string): string {
  return client ? `client client-${client.toLowerCase().replace(/\W/g, '')}` : '';
}
