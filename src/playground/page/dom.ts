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
  tabs.forEach((tab, index) => {
    tab.addEventListener('click', () => select(tab));
    tab.addEventListener('keydown', ({ key }) => {
      const step = { ArrowLeft: tabs.length - 1, ArrowRight: 1 }[key];
      if (step !== undefined) select(tabs[(index + step) % tabs.length]);
    });
  });
}
