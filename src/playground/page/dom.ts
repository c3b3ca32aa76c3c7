// Nothing on the page is ever parsed as markup, so users' text stays text.

export function byId<E extends HTMLElement = HTMLElement>(id: string): E {
  return document.getElementById(id) as E;
}

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const made = document.createElement(tag);
  if (className !== '') made.className = className;
  made.append(...children);
  return made;
}

export function button(text: string, className: string, onClick: () => void, label?: string): HTMLButtonElement {
  const made = element('button', className, text);
  made.type = 'button';
  if (label !== undefined) made.setAttribute('aria-label', label);
  made.addEventListener('click', onClick);
  return made;
}

/** If the focus was in it, that goes to the control with the same label, or else to the first, or else to `fallback`. */
export function replaceKeepingFocus(
  parent: HTMLElement,
  children: readonly HTMLElement[],
  fallback: HTMLElement,
): void {
  const focused = parent.contains(document.activeElement) ? document.activeElement : null;
  parent.replaceChildren(...children);
  if (focused === null) return;
  const controls = Array.from(parent.querySelectorAll<HTMLElement>('button, select'));
  (controls.find(({ ariaLabel }) => ariaLabel === focused.ariaLabel) ?? controls.at(0) ?? fallback).focus();
}

export function sentence(message: string): string {
  return `${message[0].toUpperCase()}${message.slice(1)}.`;
}

/** Unlike `disabled`, it leaves the focus where it is. */
export function setUsable(control: HTMLElement, isUsable: boolean): void {
  control.setAttribute('aria-disabled', `${!isUsable}`);
}

export function grouped(count: number | bigint): string {
  return count.toLocaleString('en');
}

export function counted(count: number | bigint, noun: string): string {
  return `${grouped(count)} ${noun}${Number(count) === 1 ? '' : 's'}`;
}

/** Arrow keys move among the tabs, and each shows the panel that it controls. */
export function wireTabs(list: HTMLElement, onChange: () => void): void {
  const tabs = Array.from(list.querySelectorAll<HTMLElement>('[role=tab]'));
  const select = (chosen: HTMLElement): void => {
    for (const tab of tabs) {
      tab.setAttribute('aria-selected', `${tab === chosen}`);
      tab.tabIndex = tab === chosen ? 0 : -1;
      byId(tab.getAttribute('aria-controls') ?? '').hidden = tab !== chosen;
    }
    chosen.focus();
    onChange();
  };
  tabs.forEach((tab) => {
    tab.addEventListener('click', () => select(tab));
    tab.addEventListener('keydown', ({ key }) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      const offered = tabs.filter(({ hidden }) => !hidden);
      if (step !== undefined) select(offered[(offered.indexOf(tab) + step + offered.length) % offered.length]);
    });
  });
}
