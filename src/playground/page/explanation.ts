import type { Explanation } from '../../index.js';
import { button, byId, element } from './dom.js';
import type { LineLink } from './result.js';

const MOST_CONSTRAINTS = 200;

/** `choices` are the user's own among the assumptions, in words. */
export function showExplanation(
  title: string,
  choices: readonly string[],
  { constraints }: Explanation,
  linkTo: LineLink,
): void {
  const items = [
    ...choices.map((text) => element('li', '', element('span', '', 'Your choice ', element('strong', '', text)))),
    ...constraints
      .slice(0, MOST_CONSTRAINTS)
      .map((own) => element('li', '', element('code', '', own.text), ...linkTo(own))),
  ];
  if (constraints.length > MOST_CONSTRAINTS)
    items.push(element('li', '', `and ${constraints.length - MOST_CONSTRAINTS} more constraints`));
  const heading = element('div', 'footing', element('h3', '', title), button('Close', 'link', hideExplanation));
  byId('why').replaceChildren(heading, element('ul', '', ...items));
}

export function hideExplanation(): void {
  const hadFocus = byId('why').contains(document.activeElement);
  byId('why').replaceChildren();
  if (hadFocus) document.querySelector<HTMLElement>('#rows [tabindex="0"]')?.focus();
}
