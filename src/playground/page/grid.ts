/** Makes the buttons of a table one tab stop, among which the arrow keys move. */
export class Grid {
  private current: HTMLElement | undefined;

  constructor(private readonly body: HTMLTableSectionElement) {
    body.addEventListener('focusin', ({ target }) => this.refresh(target as HTMLElement));
    body.addEventListener('keydown', (event) => {
      const next = this.neighbourOf(event.target as HTMLElement, event.key);
      if (next === undefined) return;
      event.preventDefault();
      next.focus();
    });
  }

  /** Call when the rows or their buttons have changed. */
  refresh(current = this.current): void {
    const all = buttonsIn(this.body);
    this.current = all.find((own) => own === current) ?? all.find((own) => own.classList.contains('on'));
    for (const own of all) own.tabIndex = own === this.current ? 0 : -1;
  }

  private neighbourOf(from: HTMLElement, key: string): HTMLElement | undefined {
    const rows = Array.from(this.body.rows);
    const row = rows.findIndex((own) => own.contains(from));
    const buttons = buttonsIn(rows[row]);
    const sideways = { ArrowLeft: -1, ArrowRight: 1 }[key];
    if (sideways !== undefined) return buttons[buttons.indexOf(from) + sideways];
    const target = { ArrowUp: row - 1, ArrowDown: row + 1, Home: 0, End: rows.length - 1 }[key];
    const others = target !== undefined && target in rows ? buttonsIn(rows[target]) : [];
    return others.find(({ className }) => className === from.className) ?? others.at(-2);
  }
}

function buttonsIn(parent: HTMLElement): HTMLElement[] {
  return Array.from(parent.querySelectorAll<HTMLElement>('button:not([hidden])'));
}
